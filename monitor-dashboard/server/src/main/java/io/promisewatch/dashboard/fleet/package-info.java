/**
 * Hears from instances, by polling them and by taking their pushes.
 *
 * <p>{@code TargetSources} and {@code RegistryTargets} list the URLs, and {@code Fleet} keeps a polling loop for each,
 * which {@code PollSharing} divides among replicas. {@code InstancePoller} makes one poll: {@code EndpointClient} fetches,
 * {@code PollResult} checks the JSON through {@code JsonField}, and {@code IncidentSampler} fetches traces.
 * {@code PushReceiver} checks and stores a push the same way. {@code InstanceView} is an instance as the API shows it.
 */
@NullMarked
package io.promisewatch.dashboard.fleet;

import org.jspecify.annotations.NullMarked;

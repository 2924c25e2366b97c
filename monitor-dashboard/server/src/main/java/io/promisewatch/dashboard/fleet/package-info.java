/**
 * Finds instances and polls their endpoints.
 *
 * <p>{@code TargetSources} lists the URLs, and {@code Fleet} keeps a polling loop for each. {@code InstancePoller} makes
 * one poll: {@code EndpointClient} fetches, {@code PollResult} checks the JSON through {@code JsonField}, and
 * {@code IncidentSampler} fetches traces. {@code InstanceView} is the outcome as the API shows it.
 */
@NullMarked
package io.promisewatch.dashboard.fleet;

import org.jspecify.annotations.NullMarked;

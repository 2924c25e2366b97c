/**
 * Sends the endpoint's JSON to the monitoring service, for applications that it cannot poll.
 *
 * <p>{@code Pusher} decides when, {@code PushBacklog} decides what, and {@code PushClient} makes the request.
 * {@code ReportingSettings} reads the settings.
 */
@NullMarked
package io.promisewatch.monitor.internal.push;

import org.jspecify.annotations.NullMarked;

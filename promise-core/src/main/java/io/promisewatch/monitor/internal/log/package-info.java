/**
 * Writes incidents to the log. {@code IncidentLog} owns the thread, and {@code LogLimit} keeps a storm from flooding it.
 * A {@code LogEvent} is one record, and {@code LogOutput} gives it to the logger: as text, or for a logging framework
 * with a {@code StandIn} for the exception and with fields in the {@code LogContext}.
 */
@NullMarked
package io.promisewatch.monitor.internal.log;

import org.jspecify.annotations.NullMarked;

/**
 * Writes incidents to the log. {@code IncidentLog} owns the thread, and {@code LogLimit} keeps a storm from flooding it.
 */
@NullMarked
package io.promisewatch.monitor.internal.log;

import org.jspecify.annotations.NullMarked;

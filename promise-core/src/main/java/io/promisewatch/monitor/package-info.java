/**
 * The monitor, which reports failures that nobody handled, promises that hang and handlers that block.
 *
 * <p>Start at {@code Monitor}, which a {@code MonitorBuilder} configures. Each report is an {@code Incident}, and the
 * incidents of one bug form a {@code Problem}. An {@code IncidentListener} hears of them as they happen, and an {@code
 * IncidentBuilder} makes one for a listener's test. {@code Overview}, {@code Totals} and {@code Timeline} sum them up.
 */
@NullMarked
package io.promisewatch.monitor;

import org.jspecify.annotations.NullMarked;

/**
 * The monitor's machinery, which is no API. A failure passes through its packages in this order:
 *
 * <ol>
 *   <li>{@code intake}: what promises and the agent tell the monitor, and {@code capture}: where they were made
 *   <li>{@code tracking}: waits until a failure or a pending promise is due
 *   <li>{@code report}: turns it into text, and decides which problem it belongs to
 *   <li>{@code store}: numbers and keeps it, and tells the listeners and the {@code log}
 *   <li>{@code json}: writes what is stored as JSON, for the starter's endpoint and for {@code push}
 * </ol>
 *
 * <p>{@code config} reads the settings, and {@code support} has the threads and queues that the others share.
 */
@NullMarked
package io.promisewatch.monitor.internal;

import org.jspecify.annotations.NullMarked;

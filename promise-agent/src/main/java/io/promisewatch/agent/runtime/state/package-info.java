/**
 * What the agent remembers of futures, threads and calls.
 *
 * <ul>
 *   <li>{@code Custody} and {@code TaskStarts} give a future its {@code FutureTag}, which remembers the {@code HookedCall} that
 *       had it last. Its kind's {@code FutureModel} reads the future itself.
 *   <li>When it fails, its {@code FutureState} has {@code FactFinder} ask the rules, and tells the {@code FutureRejection}
 *       that it shares with other futures.
 *   <li>If it stays pending, {@code StuckWatch} gives it a {@code PendingFuture}.
 *   <li>{@code MonitorPort} and {@code ChainScope} lead to the monitor.
 * </ul>
 */
@NullMarked
package io.promisewatch.agent.runtime.state;

import org.jspecify.annotations.NullMarked;

/**
 * Follows futures of every kind at run time. The build moves these classes, and each kind's own {@code hook} package,
 * into {@code java.util.concurrent}, so they may use nothing but {@code java.base}.
 *
 * <ul>
 *   <li>Rewritten application code calls {@code SiteHooks}. {@code Custody} then gives the future a {@code FutureTag},
 *       which remembers the {@code HookedCall} that had it last.
 *   <li>A kind's rewritten classes call {@code FutureHooks}, and its {@code FutureModel} reads their state.
 *   <li>When a future fails, {@code CustodyRules} judges it, and its {@code FutureRejection} sums up the futures that
 *       share that failure.
 *   <li>{@code StuckWatch} gives a future that stays pending a {@code PendingFuture}, and {@code HangAnalysis} says why it
 *       is stuck.
 *   <li>{@code MonitorPort} and {@code ChainScope} lead to the monitor.
 * </ul>
 */
@NullMarked
package io.promisewatch.agent.hook;

import org.jspecify.annotations.NullMarked;

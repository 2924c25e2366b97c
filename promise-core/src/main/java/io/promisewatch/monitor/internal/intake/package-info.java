/**
 * What promises and the agent tell the monitor. {@code MonitorIntake} is the way in: it takes a {@code Rejection}, a
 * {@code PendingSource} or a {@code SchedulerThread}. {@code FutureAgent} connects promises with the agent's futures.
 */
@NullMarked
package io.promisewatch.monitor.internal.intake;

import org.jspecify.annotations.NullMarked;

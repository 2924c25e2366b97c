/**
 * Decides when there is something to report. There is a tracker each for rejections, pending sources and scheduler
 * threads, and the {@code Sweeper}'s thread visits them. New entries wait in a {@code Nursery}, and only those that stay
 * get a watch. {@code TrackedRejection} explains a rejection's states.
 */
@NullMarked
package io.promisewatch.monitor.internal.tracking;

import org.jspecify.annotations.NullMarked;

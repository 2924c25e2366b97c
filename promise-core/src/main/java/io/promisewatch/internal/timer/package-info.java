/**
 * Real time. {@code TimerQueue} has the one timer thread, and keeps the waiting tasks in several {@code TimerHeap}s.
 */
@NullMarked
package io.promisewatch.internal.timer;

import org.jspecify.annotations.NullMarked;

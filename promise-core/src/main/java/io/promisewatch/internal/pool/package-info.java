/**
 * The threads that run handlers and {@code async} tasks. {@code WorkerPool} starts and wakes them, and each {@code
 * Worker} takes its tasks from the {@code TaskQueue}. Nothing here knows of promises: the pool's owner sees each thread
 * through a {@code WorkerListener}.
 *
 * <p>While tasks wait, a {@code Watchdog} samples the threads. {@code PoolWatchdog} has those replaced that {@code
 * BlockDetector} finds blocked, and {@code BacklogWarning} logs a wait that lasts.
 */
@NullMarked
package io.promisewatch.internal.pool;

import org.jspecify.annotations.NullMarked;

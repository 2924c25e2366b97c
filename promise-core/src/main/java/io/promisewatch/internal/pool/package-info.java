/**
 * The threads that run handlers and {@code async} tasks. {@code WorkerPool} starts and parks them, and they take their
 * tasks from a {@code TaskQueue}. Nothing here knows of promises: the pool's owner sees each thread through a {@code
 * WorkerListener}.
 *
 * <p>While tasks wait, a {@code Watchdog} samples the threads. {@code PoolWatchdog} has those replaced that {@code
 * BlockDetector} finds blocked, and {@code BacklogWarning} logs a wait that lasts.
 */
@NullMarked
package io.promisewatch.internal.pool;

import org.jspecify.annotations.NullMarked;

/**
 * The threads that run handlers and {@code async} tasks. {@code WorkerPool} starts and parks them, and they take their
 * tasks from a {@code TaskQueue}. Nothing here knows of promises: the pool's owner sees each thread through a {@code
 * WorkerListener}.
 */
@NullMarked
package io.promisewatch.internal.pool;

import org.jspecify.annotations.NullMarked;

/**
 * Work that has not started yet, and when to start it. {@code Tasks} runs a list of tasks, {@code Loop}, {@code Poll} and
 * {@code Retry} repeat one, {@code Guard} limits how many are in flight, and {@code Coroutine} lets straight-line code wait for stages.
 * Each takes a {@code CancellationToken}, which comes from a {@code CancellationSource}.
 */
@NullMarked
package io.promisewatch.flow;

import org.jspecify.annotations.NullMarked;

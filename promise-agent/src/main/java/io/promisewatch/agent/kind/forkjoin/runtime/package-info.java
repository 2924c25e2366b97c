/** Reads {@code ForkJoinTask}s at run time. */
@NullMarked
package io.promisewatch.agent.kind.forkjoin.runtime;

import org.jspecify.annotations.NullMarked;

/** Reads {@code FutureTask}s at run time. */
@NullMarked
package io.promisewatch.agent.kind.task.runtime;

import org.jspecify.annotations.NullMarked;

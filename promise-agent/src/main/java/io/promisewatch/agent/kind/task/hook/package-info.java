/** Reads {@code FutureTask}s at run time. */
@NullMarked
package io.promisewatch.agent.kind.task.hook;

import org.jspecify.annotations.NullMarked;

/** {@code ForkJoinTask}: the tasks that the application forks or gives to a pool, not those of a parallel stream. */
@NullMarked
package io.promisewatch.agent.kind.forkjoin;

import org.jspecify.annotations.NullMarked;

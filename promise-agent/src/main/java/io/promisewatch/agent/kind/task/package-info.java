/** {@code FutureTask}: what {@code submit}, {@code schedule} and {@code invokeAll} return on the JDK's and Spring's executors. */
@NullMarked
package io.promisewatch.agent.kind.task;

import org.jspecify.annotations.NullMarked;

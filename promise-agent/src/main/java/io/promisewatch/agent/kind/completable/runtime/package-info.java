/**
 * Follows {@code CompletableFuture}s at run time. The application's calls of stage methods come to {@code StepHooks} and
 * {@code HandlerHooks}, and the JDK's own code calls {@code CompletableHooks}.
 */
@NullMarked
package io.promisewatch.agent.kind.completable.runtime;

import org.jspecify.annotations.NullMarked;

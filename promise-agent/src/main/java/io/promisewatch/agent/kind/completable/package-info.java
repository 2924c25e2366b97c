/** {@code CompletableFuture}: the one kind whose steps the agent follows, so that a failure is traced along its chain. */
@NullMarked
package io.promisewatch.agent.kind.completable;

import org.jspecify.annotations.NullMarked;

/** Guava's {@code ListenableFuture}. */
@NullMarked
package io.promisewatch.agent.kind.guava;

import org.jspecify.annotations.NullMarked;

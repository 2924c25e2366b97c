package io.promisewatch;

import org.jspecify.annotations.Nullable;

/**
 * The values of a join of two stages.
 *
 * @param first the first stage's value
 * @param second the second stage's value
 * @param <A> the type of the first
 * @param <B> the type of the second
 */
public record Pair<A extends @Nullable Object, B extends @Nullable Object>(A first, B second) {}

package io.promisewatch;

import org.jspecify.annotations.Nullable;

/**
 * The values of a join of four stages.
 *
 * @param first the first stage's value
 * @param second the second stage's value
 * @param third the third stage's value
 * @param fourth the fourth stage's value
 * @param <A> the type of the first
 * @param <B> the type of the second
 * @param <C> the type of the third
 * @param <D> the type of the fourth
 */
public record Quad<
        A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object, D extends @Nullable Object>(
        A first, B second, C third, D fourth) {}

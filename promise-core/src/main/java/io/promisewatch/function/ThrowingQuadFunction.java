package io.promisewatch.function;

import org.jspecify.annotations.Nullable;

/**
 * A function of four arguments that may throw.
 *
 * @param <A> the first argument
 * @param <B> the second argument
 * @param <C> the third argument
 * @param <D> the fourth argument
 * @param <R> the result
 */
@FunctionalInterface
public interface ThrowingQuadFunction<
        A extends @Nullable Object,
        B extends @Nullable Object,
        C extends @Nullable Object,
        D extends @Nullable Object,
        R extends @Nullable Object> {

    /** Returns the result. */
    R apply(A first, B second, C third, D fourth) throws Throwable;
}

package io.promisewatch.function;

import org.jspecify.annotations.Nullable;

/**
 * A function of three arguments that may throw.
 *
 * @param <A> the first argument
 * @param <B> the second argument
 * @param <C> the third argument
 * @param <R> the result
 */
@FunctionalInterface
public interface ThrowingTriFunction<
        A extends @Nullable Object,
        B extends @Nullable Object,
        C extends @Nullable Object,
        R extends @Nullable Object> {

    /** Returns the result. */
    R apply(A first, B second, C third) throws Throwable;
}

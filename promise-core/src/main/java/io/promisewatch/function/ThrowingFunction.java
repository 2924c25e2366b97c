package io.promisewatch.function;

import org.jspecify.annotations.Nullable;

/**
 * A function that may throw.
 *
 * @param <T> the argument
 * @param <R> the result
 */
@FunctionalInterface
public interface ThrowingFunction<T extends @Nullable Object, R extends @Nullable Object> {

    /** Returns the result. */
    R apply(T value) throws Throwable;
}

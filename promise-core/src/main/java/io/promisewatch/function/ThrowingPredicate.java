package io.promisewatch.function;

import org.jspecify.annotations.Nullable;

/**
 * A test that may throw.
 *
 * @param <T> the argument
 */
@FunctionalInterface
public interface ThrowingPredicate<T extends @Nullable Object> {

    /** Returns whether the value passes. */
    boolean test(T value) throws Throwable;
}

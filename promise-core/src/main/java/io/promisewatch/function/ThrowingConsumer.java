package io.promisewatch.function;

import org.jspecify.annotations.Nullable;

/**
 * An action on a value that may throw.
 *
 * @param <T> the argument
 */
@FunctionalInterface
public interface ThrowingConsumer<T extends @Nullable Object> {

    /** Acts on the value. */
    void accept(T value) throws Throwable;
}

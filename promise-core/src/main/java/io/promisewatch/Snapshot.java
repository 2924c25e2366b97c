package io.promisewatch;

import org.jspecify.annotations.Nullable;

/**
 * The state of a promise at one moment.
 *
 * @param <T> the type of the promise's value
 */
public sealed interface Snapshot<T extends @Nullable Object> {

    /**
     * It had not settled.
     *
     * @param <T> the type of the promise's value
     */
    record Pending<T extends @Nullable Object>() implements Snapshot<T> {}

    /**
     * It had a value.
     *
     * @param value the value, which may be null
     * @param <T> the type of the value
     */
    record Fulfilled<T extends @Nullable Object>(T value) implements Snapshot<T> {}

    /**
     * It had failed.
     *
     * @param reason the original exception
     * @param <T> the type of the value that it would have had
     */
    record Rejected<T extends @Nullable Object>(Throwable reason) implements Snapshot<T> {}
}

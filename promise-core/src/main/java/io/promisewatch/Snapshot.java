package io.promisewatch;

import org.jspecify.annotations.Nullable;

/**
 * The state of a promise at one moment.
 *
 * @param <T> the type of the promise's value
 */
public sealed interface Snapshot<T extends @Nullable Object> {
    /** Whether it had not settled. */
    default boolean isPending() {
        return this instanceof Pending;
    }

    /** Whether it had a value. */
    default boolean isFulfilled() {
        return this instanceof Fulfilled;
    }

    /** Whether it had failed. */
    default boolean isRejected() {
        return this instanceof Rejected;
    }

    /**
     * Returns the value.
     *
     * @throws IllegalStateException if there was none, with any failure as its cause
     */
    default T value() {
        throw isRejected()
                ? new IllegalStateException("the promise was rejected", reason())
                : new IllegalStateException("the promise was pending");
    }

    /**
     * Returns the original exception.
     *
     * @throws IllegalStateException if it had not failed
     */
    default Throwable reason() {
        throw new IllegalStateException("the promise was " + (isPending() ? "pending" : "fulfilled"));
    }

    /** Returns the value, or the other one if it was pending or had failed. */
    default T orElse(T other) {
        return isFulfilled() ? value() : other;
    }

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

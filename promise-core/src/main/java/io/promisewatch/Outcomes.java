package io.promisewatch;

import org.jspecify.annotations.Nullable;

/**
 * Converts between values and outcomes. An outcome is a {@link RejectedOutcome} or the value itself. Null and a promise
 * are boxed, since in {@link Node}'s state field they would mean pending.
 */
final class Outcomes {
    static final Object NULL = new Box(null);

    private record Box(@Nullable Object value) {}

    private Outcomes() {}

    static Object of(@Nullable Object value) {
        return value == null ? NULL : value instanceof Reaction ? new Box(value) : value;
    }

    @SuppressWarnings({"unchecked", "NullAway", "TypeParameterUnusedInFormals"}) // T is the promise's, and may be null
    static <T extends @Nullable Object> T value(Object outcome) {
        return (T) (outcome instanceof Box box ? box.value : outcome);
    }

    static <T extends @Nullable Object> Snapshot<T> snapshot(@Nullable Object outcome) {
        if (outcome == null) {
            return new Snapshot.Pending<>();
        }
        return outcome instanceof RejectedOutcome failed
                ? new Snapshot.Rejected<>(failed.reason())
                : new Snapshot.Fulfilled<>(Outcomes.<T>value(outcome));
    }
}

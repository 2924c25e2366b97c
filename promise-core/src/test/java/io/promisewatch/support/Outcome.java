package io.promisewatch.support;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.Snapshot;

/** Reads the state that a promise must be in already, without handling it. */
public final class Outcome {
    private Outcome() {}

    public static <T> T valueIn(Promise<T> promise) {
        assertThat(promise.inspect()).isInstanceOf(Snapshot.Fulfilled.class);
        return ((Snapshot.Fulfilled<T>) promise.inspect()).value();
    }

    public static Throwable reasonOf(Promise<?> promise) {
        assertThat(promise.inspect()).isInstanceOf(Snapshot.Rejected.class);
        return ((Snapshot.Rejected<?>) promise.inspect()).reason();
    }

    public static void assertPending(Promise<?> promise) {
        assertThat(promise.inspect()).isInstanceOf(Snapshot.Pending.class);
    }

    /** Throws, in a place where a handler's value is expected. */
    @SuppressWarnings("DoNotCallSuggester")
    public static String raise(Exception exception) throws Exception {
        throw exception;
    }
}

package io.promisewatch;

import io.promisewatch.monitor.internal.config.Durations;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeoutException;

/**
 * The exceptions that the library itself rejects with. They have no stack, which would show only whichever thread
 * happened to notice, and would make one bug several problems.
 */
final class LibraryExceptions {
    private LibraryExceptions() {}

    static Throwable cycle() {
        return withoutStack(new IllegalStateException("a promise cannot follow itself"));
    }

    static Throwable timeout(long nanos) {
        return withoutStack(new TimeoutException(timedOutAfter(nanos)));
    }

    static String timedOutAfter(long nanos) {
        return "timed out after " + Durations.format(nanos);
    }

    static Throwable engineClosed() {
        return withoutStack(new CancellationException("the promise's engine was closed"));
    }

    static Throwable withoutStack(Throwable reason) {
        reason.setStackTrace(new StackTraceElement[0]);
        return reason;
    }
}

package io.promisewatch;

import io.promisewatch.monitor.internal.intake.Rejection;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a rejected promise. Our own methods see the original exception. The inherited ones see what the JDK
 * would show them, which is a {@link CompletionException} once the failure has gone through one of them.
 */
final class RejectedOutcome {
    final Rejection rejection;

    /** Identifies the record to those who must not keep it alive. */
    final Object id;

    private final boolean wrapped;
    private @Nullable CompletionException wrapper;

    RejectedOutcome(Rejection rejection) {
        this(rejection, new Object(), false, null);
    }

    private RejectedOutcome(Rejection rejection, Object id, boolean wrapped, @Nullable CompletionException wrapper) {
        this.rejection = rejection;
        this.id = id;
        this.wrapped = wrapped;
        this.wrapper = wrapper;
    }

    /** Returns what a {@link CompletionException} stands for. */
    static Throwable unwrap(Throwable thrown) {
        Throwable cause = thrown instanceof CompletionException ? thrown.getCause() : null;
        return cause == null ? thrown : cause;
    }

    static void hold(Object outcome) {
        if (outcome instanceof RejectedOutcome failed) {
            failed.rejection.hold();
        }
    }

    static void release(Object outcome) {
        if (outcome instanceof RejectedOutcome failed) {
            failed.rejection.release();
        }
    }

    Throwable reason() {
        return rejection.reason();
    }

    /** Returns the reason to a handler, which thereby has handled it. */
    Throwable take() {
        rejection.handled();
        return rejection.reason();
    }

    RejectedOutcome wrapped() {
        return wrapped ? this : wrappedAs(reason());
    }

    /** Keeps {@code thrown} as the wrapper if it is one already, as the JDK does. */
    RejectedOutcome wrappedAs(Throwable thrown) {
        return new RejectedOutcome(rejection, id, true, thrown instanceof CompletionException given ? given : null);
    }

    /** The wrapper is made on demand, since filling in its stack costs more than the rest of a chain. */
    Throwable asJdkShowsIt() {
        if (!wrapped) {
            return reason();
        }
        synchronized (this) {
            if (wrapper == null) {
                wrapper = new CompletionException(describe(reason()), reason());
            }
            return wrapper;
        }
    }

    static String describe(Throwable reason) {
        try {
            return reason.toString();
        } catch (Throwable e) {
            return reason.getClass().getName();
        }
    }
}

package io.promisewatch;

import io.promisewatch.monitor.spi.Rejection;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a rejected promise. Our own methods see the original exception. The inherited ones see what the JDK
 * would show them, which is a {@link CompletionException} once the failure has gone through one of them.
 */
final class Failed {
    final Rejection record;

    /** Identifies the record to those who must not keep it alive. */
    final Object id;

    private final boolean wrapped;
    private @Nullable CompletionException wrapper;

    Failed(Rejection record) {
        this(record, new Object(), false, null);
    }

    private Failed(Rejection record, Object id, boolean wrapped, @Nullable CompletionException wrapper) {
        this.record = record;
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
        if (outcome instanceof Failed failed) {
            failed.record.hold();
        }
    }

    static void release(Object outcome) {
        if (outcome instanceof Failed failed) {
            failed.record.release();
        }
    }

    Throwable reason() {
        return record.reason();
    }

    /** Returns the reason to a handler, which thereby has handled it. */
    Throwable take() {
        record.handled();
        return record.reason();
    }

    Failed wrapped() {
        return wrapped ? this : wrappedAs(reason());
    }

    /** Keeps {@code thrown} as the wrapper if it is one already, as the JDK does. */
    Failed wrappedAs(Throwable thrown) {
        return new Failed(record, id, true, thrown instanceof CompletionException given ? given : null);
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

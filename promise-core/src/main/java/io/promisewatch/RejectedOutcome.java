package io.promisewatch;

import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.Rejection;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a rejected promise. Our own methods see the original exception. The inherited ones see what the JDK
 * would show them, which is a {@link CompletionException} once the failure has gone through one of them.
 */
final class RejectedOutcome {
    /*
     * Holding and releasing. The monitor reports a failure that no handler has seen within the grace period. That would
     * be a false alarm while the failure is on its way to a handler that is attached already, and only waits for a busy
     * pool or a slow clean-up. So whatever has a failure in its care holds it. Holds are counted, and a failure with a
     * hold is not reported.
     *
     *   - A turn or a serial queue holds the failure when it queues a task. Whoever runs the task releases it.
     *   - A step holds its input while its handler runs. flatEnsure, and an Async method with an executor, hold it until
     *     their work has ended.
     *   - A FailureHoldingCombinator, such as any or reduce, holds its inputs' failures until it is decided.
     *
     * The next holder takes its hold before the last one releases, so the count is never zero on the way. It is zero
     * when the failure has come to rest in promises that nothing waits for, and if its grace period is over by then, it
     * is reported at once. hold() and release() take any outcome, and do nothing for a value.
     */

    final Rejection rejection;

    /** Not part of the rejection, which the monitor holds for a moment. */
    private final Throwable reason;

    /** Identifies the failure. Code that kept the {@link Rejection} instead would stop it from being found lost. */
    final Object id;

    /** Set while the failure has got no further than a {@code whenComplete} step. */
    private final @Nullable Peek peek;

    private final boolean wrapped;
    private @Nullable CompletionException wrapper;

    RejectedOutcome(Throwable reason, Rejection rejection) {
        this(reason, rejection, new Object(), null, false, null);
    }

    private RejectedOutcome(
            Throwable reason,
            Rejection rejection,
            Object id,
            @Nullable Peek peek,
            boolean wrapped,
            @Nullable CompletionException wrapper) {
        this.reason = reason;
        this.rejection = rejection;
        this.id = id;
        this.peek = peek;
        this.wrapped = wrapped;
        this.wrapper = wrapper;
    }

    /** Returns what a {@link CompletionException} stands for. */
    static Throwable unwrap(Throwable thrown) {
        Throwable cause = thrown instanceof CompletionException ? thrown.getCause() : null;
        return cause == null ? thrown : cause;
    }

    static void hold(@Nullable Object outcome) {
        if (outcome instanceof RejectedOutcome failed) {
            failed.rejection.hold();
        }
    }

    static void release(@Nullable Object outcome) {
        if (outcome instanceof RejectedOutcome failed) {
            failed.rejection.release();
        }
    }

    Throwable reason() {
        return reason;
    }

    /** Returns the reason to a handler, which thereby has handled it. */
    Throwable take() {
        rejection.handled();
        return reason;
    }

    /** Returns the outcome of a {@code whenComplete} step, whose callback has seen the failure. */
    RejectedOutcome peekedAt(TraceStep step) {
        rejection.peeked();
        return withPeek(new Peek(step, new AtomicBoolean()));
    }

    /** Returns the outcome as this step passes it on. */
    RejectedOutcome passedTo(TraceStep step) {
        if (peek == null || peek.step == step) {
            return this;
        }
        if (!peek.wentOn.getAndSet(true)) {
            rejection.wentOn();
        }
        return withPeek(null);
    }

    private RejectedOutcome withPeek(@Nullable Peek other) {
        // Every stage further down must show the same wrapper, which has the callback's exceptions as suppressed ones.
        return new RejectedOutcome(
                reason, rejection, id, other, wrapped, wrapped ? (CompletionException) asJdkShowsIt() : null);
    }

    private record Peek(TraceStep step, AtomicBoolean wentOn) {}

    RejectedOutcome wrapped() {
        return wrapped ? this : wrappedAs(reason());
    }

    /** Keeps {@code thrown} as the wrapper if it is one already, as the JDK does. */
    RejectedOutcome wrappedAs(Throwable thrown) {
        return new RejectedOutcome(
                reason, rejection, id, peek, true, thrown instanceof CompletionException given ? given : null);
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

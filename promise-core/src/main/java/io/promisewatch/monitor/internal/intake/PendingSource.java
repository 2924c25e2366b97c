package io.promisewatch.monitor.internal.intake;

import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A promise that only an outside event can settle. After a moment the monitor holds it weakly. */
public interface PendingSource {

    /** Returns where it was made. */
    TraceStep traceStep();

    @Nullable
    Supplier<RequestContext> context();

    /** Returns the first few who wait for it, less those that expect a long wait. Called on any thread. */
    List<Waiter> waiters();

    /** Returns the type of a plain future, such as {@code FutureTask}; null for a promise. */
    default @Nullable String futureType() {
        return null;
    }

    /** Whether it is meant to stay pending, so that callbacks on it are no alarm. */
    default boolean isSignal() {
        return false;
    }

    /** Says why it is stuck. Returns null if another source's report covers it, at least for now. */
    default @Nullable Diagnosis diagnose() {
        return Diagnosis.NONE;
    }

    /** Returns what to run if it is collected while pending and that is no alarm. It must not refer to the source. */
    default @Nullable Runnable onHarmlessLoss() {
        return null;
    }

    /**
     * Why a source is stuck.
     *
     * @param runner the thread that runs its task
     * @param blocked other threads that wait for the same reason
     */
    record Diagnosis(@Nullable String explanation, @Nullable Thread runner, List<Thread> blocked) {
        public static final Diagnosis NONE = new Diagnosis(null, null, List.of());
    }

    /**
     * A step that waits, or with {@code thread} a thread that is blocked.
     *
     * @param stillWaits turns false if it gives up. It must keep no promise alive, since it is asked after the source is gone
     */
    record Waiter(TraceStep traceStep, @Nullable Thread thread, BooleanSupplier stillWaits) {
        public Waiter(TraceStep traceStep, @Nullable Thread thread) {
            this(traceStep, thread, () -> true);
        }
    }

    /** How the source keeps the monitor informed. This base class ignores it all. */
    class Ticket {
        public static final Ticket NONE = new Ticket();

        protected Ticket() {}

        /** It has settled, or follows another promise from now on. Of racing callers, one gets true. */
        public boolean settled() {
            return false;
        }

        /** Whether {@link #settled} has been called. */
        public boolean isSettled() {
            return false;
        }

        /** To be called after a waiter came or left. */
        public void waitersChanged() {}
    }
}

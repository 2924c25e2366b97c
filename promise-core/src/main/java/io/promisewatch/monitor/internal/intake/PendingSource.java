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

    /** Whether it is a plain {@code CompletableFuture}. */
    default boolean isFuture() {
        return false;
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

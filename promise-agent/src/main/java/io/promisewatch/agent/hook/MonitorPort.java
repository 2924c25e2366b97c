package io.promisewatch.agent.hook;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A monitor, as one call site sees it. A JVM may hold several copies of the monitor's classes, so a trace step, the monitor's
 * record of a step, is a plain object here. A feed ignores the trace steps of other copies.
 */
public interface MonitorPort {
    /** Returns the trace step of a step at this site. */
    Object next(@Nullable Object parentTraceStep);

    /** Returns the trace step of the promise that the future stands for, if it does. */
    @Nullable
    Object promiseTraceStep(CompletableFuture<?> future);

    /** Whether the trace step wants to hear of {@link #settled}. */
    boolean isTimed(Object traceStep);

    /** Notes the end of a timed step. */
    void settled(Object traceStep);

    /** Starts to watch a future that only an outside event can complete. */
    Watch pending(Object traceStep, Supplier<FutureWaiters> waiters);

    /** Reports the failure, unless the result is told otherwise in time. */
    Report failed(Throwable reason, Object originTraceStep);

    /** A pending future's place in the monitor. Once this is collected, the future counts as lost. */
    interface Watch {
        /** To be called after a waiter came or left. */
        void waitersChanged();

        /** Ends the watch. */
        void settled();
    }

    /** A failure's place in the monitor. Once this is collected, the failure counts as lost. */
    interface Report {
        /** Ends the report. */
        void handled();

        /**
         * Brings it up to date.
         *
         * @param held whether it waits inside a combinator, so that only its loss is an alarm
         */
        void update(@Nullable Object lastTraceStep, boolean held, @Nullable String discardedBy);
    }
}

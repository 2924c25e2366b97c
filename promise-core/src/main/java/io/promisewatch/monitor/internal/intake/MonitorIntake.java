package io.promisewatch.monitor.internal.intake;

import io.promisewatch.monitor.PendingWork;
import io.promisewatch.monitor.internal.capture.FrameFilter;
import io.promisewatch.monitor.internal.capture.Stitcher;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.capture.Tracer;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The side of a monitor that promises see. Every {@code Monitor} is one. No method here runs the user's code. */
public interface MonitorIntake {

    Tracer tracer();

    /** See {@link Tracer#limitFullTo}, whose package the test kit cannot see. */
    default void limitFullTracesTo(int steps) {
        tracer().limitFullTo(steps);
    }

    FrameFilter frameFilter();

    /**
     * Starts the record of a new failure.
     *
     * @param origin the step at which it began
     * @param thrown whether that step's handler threw it
     * @param context asked later, on the monitor's thread, and only if there is something to report
     */
    Rejection rejected(Throwable reason, TraceStep origin, boolean thrown, @Nullable Supplier<RequestContext> context);

    /** Starts to watch a promise that only an outside event can settle. */
    PendingSource.Ticket pending(PendingSource source);

    /** Whether there is room to watch one more of the agent's futures. If not, that future is counted as dropped. */
    boolean admitsPending();

    /**
     * Keeps the agent's note on a pending future for a moment, and then gives it to {@link FutureAgent#watchIfPending}.
     * Returns a note for which the caller must do that now, if there is one.
     *
     * @param isOver tells whether a note's future has completed
     */
    @Nullable
    Object pendingSoon(Object note, Predicate<Object> isOver);

    /** Looks for blocked handlers on the thread, until the result is run. */
    Runnable watch(SchedulerThread thread);

    /** Logs a warning that is no incident. The function runs later, on another thread, and may return null for none. */
    void warn(Function<Stitcher, @Nullable String> text);
    /** Starts the record of a future's failure. */
    Rejection futureFailed(
            Throwable reason, TraceStep origin, @Nullable Supplier<RequestContext> context, FutureVerdict verdict);

    /** Gives the exception its stitched trace, if {@code promisewatch.attach-traces} is set. */
    void attachTrace(Throwable reason, TraceStep origin);

    /** Returns on whose behalf this thread works, or null if that is not known. It changes nothing that the thread sees. */
    @Nullable
    Supplier<RequestContext> recordContext();

    /** Sets where {@link #recordContext} looks. */
    void recordContextWith(Supplier<@Nullable Supplier<RequestContext>> source);

    /**
     * Makes this a test's monitor: from now on it keeps the work that is started under it, and a failure that comes after
     * it is closed goes to the log, not to whichever test runs then.
     */
    WorkInFlight followWork();

    /** Returns null unless {@link #followWork} has been called. */
    @Nullable
    WorkInFlight followedWork();

    /** Returns what is pending now. */
    PendingWork pendingWork();
}

package io.promisewatch.agent.hook;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * One failure, shared by the futures that only pass it on. The monitor has a report of it for as long as one of them is
 * a loose end, and no handler of the application's has seen it.
 */
final class FutureRejection {
    /** What one failed future adds to the failure. */
    enum End {
        /** Something has taken the failure on. */
        TIED,
        /** It is the input of a combinator that still waits for the others. */
        HELD,
        /** The application has it, and nothing observes it. */
        LOOSE
    }

    /** Identifies it to those who must not keep it alive. */
    final Object id = new Object();

    // Guarded by this.

    /** Null once it is handled. It may refer to its future, which {@link WeakNotes} would then keep for ever. */
    private @Nullable Throwable thrown;

    private @Nullable HookedCall originSite;
    private @Nullable Object originTraceStep;
    private int loose;
    private int held;
    private boolean seenByLibrary;
    private @Nullable String discardedBy;
    private MonitorPort.@Nullable Report report;

    private FutureRejection(Throwable thrown) {
        this.thrown = thrown;
    }

    /** Returns the record of a future's result, or null if that is no failure. */
    static @Nullable FutureRejection of(@Nullable Object result) {
        Throwable thrown = FutureInternals.exception(result);
        return result == null || thrown == null ? null : FutureInternals.failure(result, new FutureRejection(thrown));
    }

    /** Lists a failure that came too late to be any future's result. */
    static void discard(Throwable thrown, HookedCall site, Object traceStep, String operation) {
        FutureRejection failure = new FutureRejection(thrown);
        failure.discardedBy(operation);
        failure.move(site, traceStep, End.TIED, End.LOOSE);
    }

    synchronized void handled() {
        thrown = null;
    }

    synchronized void seenByLibrary() {
        seenByLibrary = true;
    }

    synchronized void discardedBy(String operation) {
        if (discardedBy == null) {
            discardedBy = operation;
        }
    }

    /** The first future that is known to have it is its origin. */
    synchronized void begins(HookedCall site, Object traceStep) {
        if (originSite == null) {
            originSite = site;
            originTraceStep = traceStep;
        }
    }

    /** Counts one future's change, and tells the monitor of all that is new. */
    synchronized void move(HookedCall site, Object traceStep, End from, End to) {
        begins(site, traceStep);
        loose += (to == End.LOOSE ? 1 : 0) - (from == End.LOOSE ? 1 : 0);
        held += (to == End.HELD ? 1 : 0) - (from == End.HELD ? 1 : 0);
        // A library's callback silences no alarm, but what it saw was not discarded.
        if (thrown != null && loose + held != 0 && !(seenByLibrary && discardedBy != null)) {
            report = report != null ? report : open(thrown);
            if (report != null) {
                report.update(to == End.TIED ? null : traceStep, held > 0, discardedBy);
            }
        } else if (report != null) {
            report.handled();
            report = null;
        }
    }

    private MonitorPort.@Nullable Report open(Throwable thrown) {
        Throwable cause = thrown instanceof CompletionException ? thrown.getCause() : null;
        Throwable reason = cause != null ? cause : thrown;
        MonitorPort feed = originSite == null || reason instanceof CancellationException ? null : originSite.feed();
        return feed == null || originTraceStep == null ? null : feed.failed(reason, originTraceStep);
    }
}

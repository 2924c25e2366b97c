package io.promisewatch.monitor.internal.capture;

import io.promisewatch.monitor.trace.Frame;
import java.io.Serial;
import java.util.List;

/**
 * The steps that led to a failure, as a suppressed exception of the failure's own, so that any logger prints them. An
 * exception has at most one. If it comes to fail chains with different lines, as a constant does, the lines are removed.
 */
public final class AttachedTrace extends Exception {
    @Serial
    private static final long serialVersionUID = 1;

    private volatile boolean shared;

    private AttachedTrace(StackTraceElement[] frames) {
        super(null, null, false, true);
        setStackTrace(frames);
    }

    /** Gives the exception the trace of the chain that it has failed at this step. */
    public static void attach(Throwable reason, TraceStep origin, Stitcher stitcher) {
        StackTraceElement[] frames = stitcher.steps(origin).segments().stream()
                .flatMap(segment -> segment.frames().stream())
                .filter(Frame::application)
                .map(frame -> new StackTraceElement(frame.className(), frame.method(), frame.file(), frame.line()))
                .toArray(StackTraceElement[]::new);
        // The lock that addSuppressed takes anyway.
        synchronized (reason) {
            for (Throwable suppressed : reason.getSuppressed()) {
                if (suppressed instanceof AttachedTrace known) {
                    known.merge(frames);
                    return;
                }
            }
            if (frames.length > 0) {
                reason.addSuppressed(new AttachedTrace(frames));
            }
        }
    }

    /** An exception that is thrown on, or passes from an inner future to its task's, is still in one chain. */
    private void merge(StackTraceElement[] frames) {
        List<StackTraceElement> known = List.of(getStackTrace());
        List<StackTraceElement> other = List.of(frames);
        List<StackTraceElement> shorter = known.size() < other.size() ? known : other;
        List<StackTraceElement> longer = known.size() < other.size() ? other : known;
        shared |= !longer.subList(longer.size() - shorter.size(), longer.size()).equals(shorter);
        // Only the lines that both have are true of both.
        setStackTrace(shared ? new StackTraceElement[0] : shorter.toArray(new StackTraceElement[0]));
    }

    @Override
    public String getMessage() {
        return shared ? "this exception has failed several chains, so none is shown" : "from execution context";
    }

    @Override
    public synchronized Throwable fillInStackTrace() {
        return this;
    }
}

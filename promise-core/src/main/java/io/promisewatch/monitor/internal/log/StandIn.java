package io.promisewatch.monitor.internal.log;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.internal.support.LineText;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.Segment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes the throwable of a log record. It is built from the incident's sanitised text, because the user's exception may
 * hold secrets, and is long gone by then.
 *
 * <p>A stack has no place for headings, and invented frames would mislead the tools that group by frames. So a heading
 * stands where the module's name would: {@code at [from execution context]/shop.Checkout.pay(Checkout.java:58)}.
 */
final class StandIn {
    /** Shown of a stack that has no application frame. */
    private static final int LIBRARY_FRAMES = 3;

    private final List<Frame> frames = new ArrayList<>();
    private final List<StackTraceElement> stack = new ArrayList<>();

    private StandIn() {}

    /** For a report: the stitched trace, the dropped line and the causes. */
    static Throwable whole(Incident incident) {
        StandIn standIn = new StandIn();
        for (Segment segment : incident.trace()) {
            String heading = heading(segment);
            int fallback = heading == null ? LIBRARY_FRAMES : standIn.stack.isEmpty() ? 1 : 0;
            standIn.add(heading, shown(segment.frames(), fallback));
        }
        if (standIn.stack.isEmpty()) {
            standIn.addIfNew(null, incident.site());
        }
        standIn.addIfNew("dropped", incident.droppedAt());
        return standIn.toThrowable(incident, Integer.MAX_VALUE);
    }

    /**
     * For the error that confirms a report: only the lines that tell its problem from others. The console has shown the
     * trace already. And error trackers group by frames, while a trace varies with the caller and the capture budget.
     */
    static Throwable outline(Incident incident) {
        StandIn standIn = new StandIn();
        standIn.addIfNew(null, incident.site());
        if (incident.droppedAt() != null) {
            standIn.addIfNew("dropped", incident.droppedAt());
        } else {
            incident.trace().stream()
                    .filter(segment -> segment.role() == Segment.Role.STEP)
                    .limit(1)
                    .flatMap(segment -> shown(segment.frames(), 0).stream())
                    .findFirst()
                    .ifPresent(step -> standIn.addIfNew("attached", step));
        }
        return standIn.toThrowable(incident, 1);
    }

    private Throwable toThrowable(Incident incident, int framesOfACause) {
        Throwable cause = null;
        for (int i = incident.causes().size() - 1; i >= 0; i--) {
            Incident.Cause next = incident.causes().get(i);
            StandIn standIn = new StandIn();
            standIn.add(
                    null,
                    shown(next.frames(), LIBRARY_FRAMES).stream()
                            .limit(framesOfACause)
                            .toList());
            cause = standIn.create(next.exception(), next.message(), cause);
        }
        return create(type(incident), incident.message(), cause);
    }

    private Throwable create(String type, @Nullable String message, @Nullable Throwable cause) {
        Throwable throwable = StandInTypes.create(LineText.escape(type), escape(message), cause);
        throwable.setStackTrace(stack.toArray(StackTraceElement[]::new));
        return throwable;
    }

    private static String type(Incident incident) {
        if (incident.exception() != null) {
            return incident.exception();
        }
        return incident.kind() == IncidentKind.STUCK
                ? "promisewatch.StuckPromise"
                : incident.kind() == IncidentKind.BLOCKED ? "promisewatch.BlockedHandler" : "promisewatch.Rejection";
    }

    private static @Nullable String heading(Segment segment) {
        if (segment.role() == Segment.Role.THROWN || segment.role() == Segment.Role.THREAD) {
            return null;
        }
        return (segment.role() == Segment.Role.WAITER ? "awaited" : "from execution context")
                + (segment.name() == null ? "" : " \"" + segment.name() + "\"")
                + (segment.repeats() == 1 ? "" : ", " + segment.repeats() + " times");
    }

    /** Returns the application's frames, or without any the first so many others. */
    private static List<Frame> shown(List<Frame> frames, int fallback) {
        List<Frame> own = frames.stream().filter(Frame::application).toList();
        return own.isEmpty() ? frames.subList(0, Math.min(frames.size(), fallback)) : own;
    }

    private void addIfNew(@Nullable String heading, @Nullable Frame frame) {
        if (frame != null && !frames.contains(frame)) {
            add(heading, List.of(frame));
        }
    }

    private void add(@Nullable String heading, List<Frame> added) {
        String module = heading == null ? null : escape("[" + heading + "]");
        for (Frame frame : added) {
            frames.add(frame);
            stack.add(new StackTraceElement(
                    null,
                    module,
                    null,
                    LineText.escape(frame.className()),
                    LineText.escape(frame.method()),
                    escape(frame.file()),
                    frame.line()));
            module = null;
        }
    }

    private static @Nullable String escape(@Nullable String text) {
        return text == null ? null : LineText.escape(text);
    }
}

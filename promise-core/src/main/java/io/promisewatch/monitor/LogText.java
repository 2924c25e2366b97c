package io.promisewatch.monitor;

import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.RequestContext;
import io.promisewatch.monitor.trace.Segment;
import java.util.List;
import java.util.StringJoiner;

/** The wording of the log. Every line is escaped, so that no text of a user's can forge a record. */
final class LogText {
    private static final String INDENT = "    ";

    /** Shown of a stack that has no application frame. */
    private static final int LIBRARY_FRAMES = 3;

    private final StringJoiner lines = new StringJoiner(System.lineSeparator());

    private LogText() {}

    static String report(Incident incident) {
        LogText text = new LogText();
        text.line(
                switch (incident.kind()) {
                    case UNHANDLED -> headline("Potentially unhandled rejection", incident);
                    case DISCARDED -> headline("Discarded rejection", incident);
                    case STUCK -> headline("Stuck promise", incident);
                    case BLOCKED -> headline("Blocked handler", incident);
                });
        text.trace(incident);
        if (incident.discardedBy() != null) {
            text.line("discarded by: " + incident.discardedBy());
        }
        text.context(incident.context());
        return text.lines.toString();
    }

    static String closing(Incident incident) {
        boolean lost = incident.state() == IncidentState.LOST;
        String what = switch (incident.kind()) {
            case UNHANDLED -> lost ? "Lost rejection" : "Handled previous rejection";
            case DISCARDED -> lost ? "Collected discarded rejection" : "Handled discarded rejection";
            case STUCK -> lost ? "Lost promise" : "Resumed stuck promise";
            case BLOCKED -> lost ? "Abandoned blocked handler" : "Finished blocked handler";
        };
        return oneLine(incident.exception() == null ? what + " [" + incident.number() + "]" : headline(what, incident));
    }

    static String problem(Incident incident) {
        String what = incident.exception() == null ? incident.kind().name() : incident.exception();
        return "problem " + incident.problemId() + " (" + what
                + (incident.site() == null ? "" : " at " + incident.site()) + ")";
    }

    static String summary(long leftOut, String problem) {
        return oneLine("Left " + leftOut + " more " + (leftOut == 1 ? "report" : "reports") + " of " + problem
                + " out of the log in the last minute");
    }

    static String failure(String who, Throwable failure) {
        StackTraceElement[] stack = Thrown.stackOf(failure);
        return oneLine(
                who + " failed with " + failure.getClass().getName() + (stack.length == 0 ? "" : " at " + stack[0]));
    }

    private static String headline(String what, Incident incident) {
        String exception = incident.exception();
        String message = incident.message();
        String detail = exception == null ? message : message == null ? exception : exception + ": " + message;
        return what + " [" + incident.number() + "]" + (detail == null ? "" : " " + detail);
    }

    private void trace(Incident incident) {
        boolean first = true;
        for (Segment segment : incident.trace()) {
            switch (segment.role()) {
                case THROWN -> {
                    frames(segment.frames(), true);
                    causes(incident);
                }
                case THREAD -> frames(segment.frames(), true);
                case WAITER -> step("awaited", segment);
                case STEP -> {
                    // That the failing step's site is unknown is worth saying; that an earlier one's is, is noise.
                    if (first || segment.frames().stream().anyMatch(Frame::application)) {
                        step("from execution context", segment);
                    }
                    first = false;
                }
            }
        }
        if (incident.trace().isEmpty() && incident.site() != null) {
            line(INDENT + "at " + incident.site());
        }
        if (incident.omittedSteps() > 0) {
            line("... " + incident.omittedSteps() + " more steps");
        }
    }

    private void causes(Incident incident) {
        List<Incident.Cause> causes = incident.causes();
        for (int i = 0; i < causes.size(); i++) {
            if (i == causes.size() - 1 && incident.omittedCauses() > 0) {
                line("... " + incident.omittedCauses() + " more causes");
            }
            Incident.Cause cause = causes.get(i);
            line("Caused by: " + cause.exception() + (cause.message() == null ? "" : ": " + cause.message()));
            frames(cause.frames(), true);
        }
    }

    private void step(String title, Segment segment) {
        line(title
                + (segment.name() == null ? "" : " \"" + segment.name() + "\"")
                + (segment.repeats() == 1 ? "" : " (" + segment.repeats() + " times)")
                + ":");
        if (segment.frames().isEmpty()) {
            line(INDENT + "at an unknown site" + (segment.operation() == null ? "" : " of " + segment.operation()));
        }
        frames(segment.frames(), false);
    }

    private void frames(List<Frame> frames, boolean withLibraryFallback) {
        List<Frame> shown = frames.stream().filter(Frame::application).toList();
        if (shown.isEmpty()) {
            shown = frames.subList(0, Math.min(frames.size(), withLibraryFallback ? LIBRARY_FRAMES : 1));
        }
        shown.forEach(frame -> line(INDENT + "at " + frame));
    }

    private void context(RequestContext context) {
        StringJoiner parts = new StringJoiner(" ");
        if (context.method() != null) {
            parts.add(context.method());
        }
        if (context.route() != null) {
            parts.add(context.route());
        }
        if (context.traceId() != null) {
            parts.add("traceId=" + context.traceId());
        }
        context.mdc().forEach((key, value) -> parts.add(key + "=" + value));
        if (parts.length() > 0) {
            line("context: " + parts);
        }
    }

    private void line(String text) {
        lines.add(oneLine(text));
    }

    private static String oneLine(String text) {
        StringBuilder escaped = new StringBuilder(text.length());
        text.chars().forEach(c -> {
            if (c == '\n' || c == '\r') {
                escaped.append(c == '\n' ? "\\n" : "\\r");
            } else if ((Character.isISOControl(c) && c != '\t') || c == 0x2028 || c == 0x2029) {
                escaped.append(String.format("\\u%04x", c));
            } else {
                escaped.append((char) c);
            }
        });
        return escaped.toString();
    }
}

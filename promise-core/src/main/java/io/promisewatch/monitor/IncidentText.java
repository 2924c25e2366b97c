package io.promisewatch.monitor;

import io.promisewatch.monitor.internal.support.LineText;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.RequestContext;
import io.promisewatch.monitor.trace.Segment;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;

/** The text of a report, as the log and a failed test show it. Every line is escaped, so that no text of a user's can forge a record. */
final class IncidentText {
    private static final String INDENT = "    ";

    /** Shown of a stack that has no application frame. */
    private static final int LIBRARY_FRAMES = 3;

    private final StringJoiner lines = new StringJoiner(System.lineSeparator());

    private IncidentText() {}

    static String of(Incident incident) {
        IncidentText text = new IncidentText();
        text.line(
                switch (incident.kind()) {
                    case UNHANDLED -> headline("Potentially unhandled rejection", incident);
                    case DISCARDED -> headline("Discarded rejection", incident);
                    case STUCK -> headline("Stuck promise", incident);
                    case BLOCKED -> headline("Blocked handler", incident);
                });
        if (incident.kind() == IncidentKind.UNHANDLED) {
            text.line("dropped at " + Objects.requireNonNullElse(incident.droppedAt(), "an unknown line"));
        }
        String explanation = incident.explanation();
        if (explanation != null) {
            explanation.lines().forEach(text::line);
        }
        text.trace(incident);
        if (incident.discardedBy() != null) {
            text.line("discarded by: " + incident.discardedBy());
        }
        text.context(incident.context());
        return text.lines.toString();
    }

    private static String headline(String what, Incident incident) {
        return LineText.headline(what, incident.number(), incident.exception(), incident.message());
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
        lines.add(LineText.escape(text));
    }
}

package io.promisewatch.monitor.internal.log;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.internal.report.ExceptionSnapshot;
import io.promisewatch.monitor.internal.support.LineText;
import java.util.Arrays;
import java.util.regex.Pattern;

/** The log's one-line records. A report itself is {@link Incident#toString}. */
final class LogText {
    /**
     * A line of a report's trace, with the line break before it. No text of a user's begins a line, since line breaks are
     * escaped. A named step at an unknown site does not match, because it has no frame that could carry its name.
     */
    private static final Pattern TRACE_LINE = Pattern.compile(
            "\\R(?:(?:from execution context|awaited)"
                    + "(?! \".*\\R +at an unknown site).*(?:\\R +at an unknown site.*)?| +at (?!an unknown site).*|Caused by: .*)");

    private static final int MAX_FAULT_FRAMES = 32;

    private LogText() {}

    /** Returns a report less the lines that its {@link StandIn} shows. */
    static String withoutTrace(String report) {
        return TRACE_LINE.matcher(report).replaceAll("");
    }

    static String closing(Incident incident) {
        boolean lost = incident.state() == IncidentState.LOST;
        String what = switch (incident.kind()) {
            case UNHANDLED -> lost ? "Lost rejection" : "Handled previous rejection";
            case DISCARDED -> lost ? "Collected discarded rejection" : "Handled discarded rejection";
            case STUCK -> lost ? "Lost promise" : "Resumed stuck promise";
            case BLOCKED -> lost ? "Abandoned blocked handler" : "Finished blocked handler";
        };
        return LineText.escape(LineText.headline(
                what,
                incident.number(),
                incident.exception(),
                incident.exception() == null ? null : incident.message()));
    }

    static String problem(Incident incident) {
        String what = incident.exception() == null ? incident.kind().name() : incident.exception();
        return "problem " + incident.problemId() + " (" + what
                + (incident.site() == null ? "" : " at " + incident.site()) + ")";
    }

    static String summary(long leftOut, String problem) {
        return LineText.escape("Left " + leftOut + " more " + (leftOut == 1 ? "report" : "reports") + " of " + problem
                + " out of the log in the last minute");
    }

    static String fault(Throwable fault) {
        StringBuilder text = new StringBuilder(failure("The monitor", fault));
        Arrays.stream(ExceptionSnapshot.stackOf(fault))
                .limit(MAX_FAULT_FRAMES)
                .forEach(frame -> text.append(System.lineSeparator())
                        .append("    at ")
                        .append(LineText.escape(frame.toString())));
        return text.toString();
    }

    static String failure(String who, Throwable failure) {
        StackTraceElement[] stack = ExceptionSnapshot.stackOf(failure);
        return LineText.escape(
                who + " failed with " + failure.getClass().getName() + (stack.length == 0 ? "" : " at " + stack[0]));
    }
}

package io.promisewatch.monitor.internal.log;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.internal.report.ExceptionSnapshot;
import io.promisewatch.monitor.internal.support.LineText;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The log's one-line records. A report itself is {@link Incident#toString}. */
final class LogText {
    /** How the lines of a report's trace begin. No text of a user's begins a line, since line breaks are escaped. */
    private static final Pattern TRACE_LINE = Pattern.compile(" +at |from execution context|awaited|Caused by: ");

    private LogText() {}

    /** Returns a report less the lines that its {@link StandIn} shows. */
    static String withoutTrace(String report) {
        return report.lines()
                .filter(line -> !TRACE_LINE.matcher(line).lookingAt())
                .collect(Collectors.joining(System.lineSeparator()));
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

    static String failure(String who, Throwable failure) {
        StackTraceElement[] stack = ExceptionSnapshot.stackOf(failure);
        return LineText.escape(
                who + " failed with " + failure.getClass().getName() + (stack.length == 0 ? "" : " at " + stack[0]));
    }
}

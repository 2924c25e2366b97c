package io.promisewatch.monitor.internal.log;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentState;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One record of the log.
 *
 * @param text all of it, for an output that shows only text
 * @param brief the text less what the throwable shows
 * @param throwable makes the stand-in for the incident's exception, if the record has one
 * @param fields what goes into the logging context, unescaped
 */
record LogEvent(String text, String brief, Supplier<@Nullable Throwable> throwable, Map<String, String> fields) {

    static LogEvent line(String text) {
        return new LogEvent(text, text, () -> null, Map.of());
    }

    static LogEvent report(Incident incident) {
        String text = incident.toString();
        return new LogEvent(text, LogText.withoutTrace(text), () -> StandIn.whole(incident), fields(incident));
    }

    static LogEvent closing(Incident incident) {
        String text = LogText.closing(incident);
        boolean isError =
                incident.state() == IncidentState.LOST && incident.kind().isAlarm();
        return new LogEvent(text, text, () -> isError ? StandIn.outline(incident) : null, fields(incident));
    }

    private static Map<String, String> fields(Incident incident) {
        Map<String, String> fields = new HashMap<>(incident.context().mdc());
        fields.put("problemId", incident.problemId());
        String traceId = incident.context().traceId();
        if (traceId != null) {
            fields.put("traceId", traceId);
        }
        return fields;
    }
}

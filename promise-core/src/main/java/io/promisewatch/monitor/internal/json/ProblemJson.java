package io.promisewatch.monitor.internal.json;

import io.promisewatch.monitor.Counts;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.Problem;
import io.promisewatch.monitor.Timeline;
import io.promisewatch.monitor.Totals;
import java.util.List;
import java.util.function.Function;

/** The JSON form of problems and totals, as docs/endpoint.md fixes it. */
final class ProblemJson {

    private ProblemJson() {}

    static JsonObject problem(Problem problem) {
        JsonObject json = new JsonObject()
                .with("id", problem.id())
                .with("kind", JsonObject.name(problem.kind()))
                .with("source", JsonObject.name(problem.source()))
                .with("exception", problem.exception())
                .with("message", problem.message())
                .withText("site", problem.site())
                .withText("droppedAt", problem.droppedAt())
                .with("formerId", problem.formerId())
                .with("futureType", problem.futureType());
        return counts(json, "count", problem.counts())
                .withText("firstSeen", problem.firstSeen())
                .withText("lastSeen", problem.lastSeen())
                .withText("lastChanged", problem.lastChanged())
                .with("firstIncident", problem.firstIncident())
                .with("activity", problem.activity());
    }

    static JsonObject totals(Totals totals) {
        JsonObject json = new JsonObject()
                .with("rejections", totals.rejections())
                .with("pending", totals.pending())
                .with("ignored", totals.ignored());
        return counts(json, "incidents", totals.incidents())
                .with("kinds", byKind(kind -> counts(new JsonObject(), "count", totals.incidents(kind))))
                .with("dropped", dropped(totals.dropped()));
    }

    static JsonObject timeline(Timeline timeline) {
        return new JsonObject()
                .withText("start", timeline.start())
                .with("stepSeconds", timeline.step().toSeconds())
                .with("counts", byKind(kind -> timeline.counts().getOrDefault(kind, List.of())));
    }

    private static JsonObject dropped(Totals.Dropped dropped) {
        return new JsonObject()
                .with("problems", dropped.problems())
                .with("details", dropped.details())
                .with("watches", dropped.watches())
                .with("logLines", dropped.logLines())
                .with("events", dropped.events());
    }

    private static JsonObject counts(JsonObject json, String sum, Counts counts) {
        return json.with(sum, counts.count())
                .with("open", counts.open())
                .with("handled", counts.handled())
                .with("lost", counts.lost());
    }

    private static JsonObject byKind(Function<IncidentKind, Object> value) {
        JsonObject json = new JsonObject();
        for (IncidentKind kind : IncidentKind.values()) {
            json.put(JsonObject.name(kind), value.apply(kind));
        }
        return json;
    }
}

package io.promisewatch.monitor.internal.json;

import io.promisewatch.monitor.AgentStatus;
import io.promisewatch.monitor.Overview;
import io.promisewatch.monitor.Problem;
import java.util.List;

/** The endpoint's two answers. */
public final class EndpointJson {
    private static final int SCHEMA = 1;

    private final EndpointSource monitor;
    private final RunDescription run;

    public EndpointJson(EndpointSource monitor, RunDescription run) {
        this.monitor = monitor;
        this.run = run;
    }

    /** The list, with those of the overview's problems that the caller chose out of so many that matched. */
    public JsonObject list(Overview overview, int matched, List<JsonObject> problems) {
        AgentStatus agent = monitor.agent();
        return new JsonObject()
                .with("schema", SCHEMA)
                .withText("time", overview.time())
                .with("enabled", monitor.isEnabled())
                .with("agent", agent.on() ? "on" : "off")
                .with(
                        "agentDetail",
                        new JsonObject().with("cause", agent.cause()).with("watched", agent.watched()))
                .with(
                        "instance",
                        new JsonObject()
                                .with("application", run.application())
                                .withText("startedAt", run.startedAt())
                                .with("runId", run.id())
                                .with("version", run.version())
                                .with("commit", run.commit()))
                .with("traceUrl", run.traceUrl())
                .with("sourceUrl", run.sourceUrl())
                .with("totals", ProblemJson.totals(overview.totals()))
                .with("timeline", ProblemJson.timeline(overview.timeline()))
                .with("matched", matched)
                .with("problems", problems);
    }

    /** A problem as the list has it. */
    public static JsonObject row(Problem problem) {
        return ProblemJson.problem(problem);
    }

    /** A problem with its recent incidents. */
    public JsonObject detail(Problem problem) {
        return row(problem)
                .with("traceUrl", run.traceUrl())
                .withEach("incidents", monitor.incidents(problem.id()), IncidentJson::incident);
    }
}

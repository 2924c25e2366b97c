package io.promisewatch.spring;

import io.promisewatch.monitor.AgentStatus;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.Overview;
import io.promisewatch.monitor.Problem;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.lang.Nullable;

/** The monitor's problems. Spring's {@code Nullable} is the one that makes a parameter optional on every Boot version. */
@Endpoint(id = PromisesEndpoint.ID)
final class PromisesEndpoint {
    static final String ID = "promises";
    private static final int SCHEMA = 1;

    private final Monitor monitor;
    private final Json instance;
    private final StarterSettings settings;

    PromisesEndpoint(Monitor monitor, String application, Instant startedAt, StarterSettings settings) {
        this.monitor = monitor;
        this.settings = settings;
        this.instance = new Json()
                .with("application", application)
                .withText("startedAt", startedAt)
                .withText("runId", UUID.randomUUID());
    }

    @ReadOperation
    public Json problems(@Nullable String kind, @Nullable String q, @Nullable String since, @Nullable String limit) {
        ProblemFilter filter = ProblemFilter.parse(kind, q, since, limit);
        AgentStatus agent = monitor.agent();
        Overview overview = monitor.overview();
        List<Problem> matched =
                overview.problems().stream().filter(filter::keeps).toList();
        return new Json()
                .with("schema", SCHEMA)
                .withText("time", overview.time())
                .with("enabled", monitor.isEnabled())
                .with("agent", agent.on() ? "on" : "off")
                .with("agentDetail", new Json().with("cause", agent.cause()).with("watched", agent.watched()))
                .with("instance", instance)
                .with("traceUrl", settings.traceUrl())
                .with("totals", ProblemJson.totals(overview.totals()))
                .with("timeline", ProblemJson.timeline(overview.timeline()))
                .with("matched", matched.size())
                .withEach(
                        "problems", matched.subList(0, Math.min(matched.size(), filter.limit())), ProblemJson::problem);
    }

    @ReadOperation
    @Nullable
    public Json problem(@Selector String id) {
        return monitor.problem(id)
                .map(problem -> ProblemJson.problem(problem)
                        .with("traceUrl", settings.traceUrl())
                        .withEach("incidents", monitor.incidents(id), IncidentJson::incident))
                .orElse(null);
    }

    @DeleteOperation
    public boolean forget(@Selector String id) {
        return monitor.forget(id);
    }
}

package io.promisewatch.spring;

import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.Overview;
import io.promisewatch.monitor.Problem;
import io.promisewatch.monitor.internal.json.EndpointJson;
import io.promisewatch.monitor.internal.json.EndpointSource;
import java.util.List;
import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.lang.Nullable;

/** The monitor's problems. Spring's {@code Nullable} is the one that makes a parameter optional on every Boot version. */
@Endpoint(id = PromisesEndpoint.ID)
final class PromisesEndpoint {
    static final String ID = "promises";

    private final Monitor monitor;
    private final EndpointJson json;

    PromisesEndpoint(Monitor monitor, String application, StarterSettings settings) {
        EndpointSource source = (EndpointSource) monitor;
        this.monitor = monitor;
        this.json = new EndpointJson(source, source.run().orElse(application, settings.traceUrl()));
    }

    @ReadOperation
    public Json problems(@Nullable String kind, @Nullable String q, @Nullable String since, @Nullable String limit) {
        ProblemFilter filter = ProblemFilter.parse(kind, q, since, limit);

        Overview overview = monitor.overview();
        List<Problem> matched =
                overview.problems().stream().filter(filter::keeps).toList();
        return new Json(json.list(
                overview,
                matched.size(),
                matched.stream().limit(filter.limit()).map(EndpointJson::row).toList()));
    }

    @ReadOperation
    @Nullable
    public Json problem(@Selector String id) {
        return monitor.problem(id).map(json::detail).map(Json::new).orElse(null);
    }

    @DeleteOperation
    public boolean forget(@Selector String id) {
        return monitor.forget(id);
    }
}

package io.promisewatch.dashboard.web;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.promisewatch.dashboard.DashboardProperties;
import io.promisewatch.dashboard.fleet.Fleet;
import io.promisewatch.dashboard.fleet.IncidentSampler;
import io.promisewatch.dashboard.fleet.InstanceStatus;
import io.promisewatch.dashboard.fleet.InstanceView;
import io.promisewatch.dashboard.fleet.PushReceiver;
import io.promisewatch.dashboard.history.HistoryViews;
import io.promisewatch.dashboard.history.ProblemHistory;
import io.promisewatch.dashboard.history.ProblemQuery;
import io.promisewatch.dashboard.history.RunFacts;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The fleet's problems in the shape of an instance's endpoint, and the instances. */
@RestController
@RequestMapping(path = "/api", produces = MediaType.APPLICATION_JSON_VALUE)
class ApiController {

    private static final int SCHEMA = 1;

    private final ProblemHistory problems;
    private final Fleet fleet;
    private final PushReceiver pushes;
    private final Duration retention;
    private final IncidentSampler sampler;
    private final Clock clock;
    private final ServiceIdentity self;

    record ServiceIdentity(
            String application,
            Instant startedAt,
            String runId,
            @Nullable String version,
            @Nullable String commit) {}

    record Application(String name, long instances, long up, long problems) {}

    /**
     * The service always collects; an instance whose monitor is off says so in its cause.
     *
     * @param agent {@code off} if any instance of the chosen application says so; the detail is that instance's
     */
    record ProblemList(
            int schema,
            boolean enabled,
            @Nullable String agent,
            RunFacts.@Nullable AgentDetail agentDetail,
            ServiceIdentity instance,
            @JsonUnwrapped HistoryViews.Listing listing,
            List<Application> applications) {}

    record InstanceList(int schema, List<InstanceView> instances) {}

    ApiController(
            ProblemHistory problems,
            Fleet fleet,
            PushReceiver pushes,
            IncidentSampler sampler,
            Clock clock,
            DashboardProperties properties,
            Environment environment) {
        this.pushes = pushes;
        this.retention = properties.retention();
        this.problems = problems;
        this.fleet = fleet;
        this.sampler = sampler;
        this.clock = clock;
        this.self = new ServiceIdentity(
                environment.getRequiredProperty("spring.application.name"),
                clock.instant(),
                UUID.randomUUID().toString(),
                environment.getProperty("spring.application.version"),
                null);
    }

    @GetMapping("/problems")
    ProblemList list(@RequestParam Map<String, String> query) {
        ProblemQuery filter = new QueryParameters(query, retention).filter(clock.instant());
        List<InstanceView> instances = allInstances();
        Optional<InstanceView> leastWatched = instances.stream()
                .filter(instance -> instance.agent() != null)
                .filter(instance ->
                        filter.application() == null || filter.application().equals(instance.application()))
                .min(Comparator.comparing(instance -> "on".equals(instance.agent())));
        return new ProblemList(
                SCHEMA,
                true,
                leastWatched.map(InstanceView::agent).orElse(null),
                leastWatched.map(InstanceView::agentDetail).orElse(null),
                self,
                problems.list(filter),
                applications(instances));
    }

    @GetMapping("/problems/{id}")
    HistoryViews.Detail problem(@PathVariable String id, @RequestParam Map<String, String> query) {
        HistoryViews.Detail detail = problems.find(id, new QueryParameters(query, retention).window())
                .orElseThrow(ApiErrors::unknownProblem);
        sampler.prefer(id);
        return detail;
    }

    @GetMapping("/instances")
    InstanceList instances() {
        return new InstanceList(SCHEMA, allInstances());
    }

    private List<InstanceView> allInstances() {
        return Stream.concat(fleet.instances().stream(), pushes.instances().stream())
                .toList();
    }

    private List<Application> applications(List<InstanceView> instances) {
        Map<String, Application> byName = new TreeMap<>();
        problems.countByApplication().forEach((name, count) -> byName.put(name, new Application(name, 0, 0, count)));
        for (InstanceView instance : instances) {
            String name = instance.application();
            if (name != null && instance.status() != InstanceStatus.ENDED) {
                byName.merge(
                        name,
                        new Application(name, 1, instance.status() == InstanceStatus.UP ? 1 : 0, 0),
                        (sum, one) -> new Application(name, sum.instances + 1, sum.up + one.up, sum.problems));
            }
        }
        return List.copyOf(byName.values());
    }
}

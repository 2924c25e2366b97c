package io.promisewatch.dashboard.web;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.promisewatch.dashboard.fleet.Fleet;
import io.promisewatch.dashboard.fleet.IncidentSampler;
import io.promisewatch.dashboard.fleet.InstanceStatus;
import io.promisewatch.dashboard.fleet.InstanceView;
import io.promisewatch.dashboard.history.HistoryViews;
import io.promisewatch.dashboard.history.ProblemHistory;
import io.promisewatch.dashboard.history.TriageStatus;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.env.Environment;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.transaction.TransactionException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** The fleet's problems in the shape of an instance's endpoint, triage, and the instances. */
@RestController
@RequestMapping(path = "/api", produces = MediaType.APPLICATION_JSON_VALUE)
class ApiController {

    private static final Logger log = LoggerFactory.getLogger(ApiController.class);
    private static final int SCHEMA = 1;
    private static final String STATUS_BODY =
            "the body must be {\"status\": \"resolved\"}, or \"ignored\" or \"unresolved\"";

    private final ProblemHistory problems;
    private final Fleet fleet;
    private final IncidentSampler sampler;
    private final Clock clock;
    private final ServiceIdentity self;

    record ServiceIdentity(String application, Instant startedAt, String runId) {}

    record Application(String name, long instances, long up, long problems) {}

    /** The service always collects; an instance whose monitor is off says so in its cause. */
    record ProblemList(
            int schema,
            boolean enabled,
            ServiceIdentity instance,
            @JsonUnwrapped HistoryViews.Listing listing,
            List<Application> applications) {}

    record InstanceList(int schema, List<InstanceView> instances) {}

    record Triage(@Nullable String status) {}

    record ErrorBody(String error) {}

    ApiController(ProblemHistory problems, Fleet fleet, IncidentSampler sampler, Clock clock, Environment environment) {
        this.problems = problems;
        this.fleet = fleet;
        this.sampler = sampler;
        this.clock = clock;
        this.self = new ServiceIdentity(
                environment.getRequiredProperty("spring.application.name"),
                clock.instant(),
                UUID.randomUUID().toString());
    }

    @GetMapping("/problems")
    ProblemList list(@RequestParam Map<String, String> query) {
        return new ProblemList(
                SCHEMA, true, self, problems.list(new QueryParameters(query).filter(clock.instant())), applications());
    }

    @GetMapping("/problems/{id}")
    HistoryViews.Detail problem(@PathVariable String id, @RequestParam Map<String, String> query) {
        HistoryViews.Detail detail =
                problems.find(id, new QueryParameters(query).window()).orElseThrow(ApiController::unknown);
        sampler.prefer(id);
        return detail;
    }

    @PutMapping("/problems/{id}/status")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void triage(@PathVariable String id, @RequestBody Triage body) {
        TriageStatus status = Optional.ofNullable(body.status())
                .flatMap(TriageStatus::of)
                .filter(asked -> asked != TriageStatus.REGRESSED)
                .orElseThrow(() -> QueryParameters.bad(STATUS_BODY));
        if (!problems.mark(id, status)) {
            throw unknown();
        }
    }

    @GetMapping("/instances")
    InstanceList instances() {
        return new InstanceList(SCHEMA, fleet.instances());
    }

    private List<Application> applications() {
        Map<String, Application> byName = new TreeMap<>();
        problems.countByApplication().forEach((name, count) -> byName.put(name, new Application(name, 0, 0, count)));
        for (InstanceView instance : fleet.instances()) {
            String name = instance.application();
            if (name != null) {
                byName.merge(
                        name,
                        new Application(name, 1, instance.status() == InstanceStatus.UP ? 1 : 0, 0),
                        (sum, one) -> new Application(name, sum.instances + 1, sum.up + one.up, sum.problems));
            }
        }
        return List.copyOf(byName.values());
    }

    private static ResponseStatusException unknown() {
        return new ResponseStatusException(HttpStatus.NOT_FOUND, "no problem has this id");
    }

    @ExceptionHandler
    ResponseEntity<ErrorBody> refused(ResponseStatusException e) {
        return ResponseEntity.status(e.getStatusCode()).body(new ErrorBody(String.valueOf(e.getReason())));
    }

    @ExceptionHandler(HttpMessageNotReadableException.class)
    ResponseEntity<ErrorBody> unreadable() {
        return refused(QueryParameters.bad(STATUS_BODY));
    }

    @ExceptionHandler({DataAccessException.class, TransactionException.class})
    ResponseEntity<ErrorBody> databaseFailed(RuntimeException e) {
        log.error("The database failed a request", e);
        return ResponseEntity.status(HttpStatus.SERVICE_UNAVAILABLE)
                .body(new ErrorBody("the database failed; see the service's log"));
    }
}

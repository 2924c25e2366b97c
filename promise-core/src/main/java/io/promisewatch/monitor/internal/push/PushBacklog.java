package io.promisewatch.monitor.internal.push;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.Overview;
import io.promisewatch.monitor.Problem;
import io.promisewatch.monitor.internal.json.EndpointJson;
import io.promisewatch.monitor.internal.json.EndpointSource;
import io.promisewatch.monitor.internal.json.IncidentJson;
import io.promisewatch.monitor.internal.json.JsonObject;
import io.promisewatch.monitor.internal.json.JsonText;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Knows what the service has acknowledged, and makes the next push from the rest. Nothing is queued: counts are
 * cumulative, so each push is made afresh from the monitor's store, and a repeated one doubles nothing.
 */
final class PushBacklog {
    private static final int MAX_BYTES = 1 << 20;
    private static final int MIN_BYTES = 1 << 10;

    /** Traces are most of a push, so problems that the service has traces of take turns. */
    private static final int REFRESHES_PER_PUSH = 5;

    private final EndpointSource monitor;
    private final EndpointJson json;
    private final JsonObject sender;

    /** By problem id, and only for problems that are still in the store. */
    private final Map<String, Problem> counted = new HashMap<>();

    private final Map<String, Problem> traced = new HashMap<>();
    private int maxBytes = MAX_BYTES;

    /**
     * A request's body, and the problems whose counts and whose traces it carries.
     *
     * @param complete false if the size limit left something for the next push
     */
    record PushBody(String text, List<Problem> counted, List<Problem> traced, boolean complete) {}

    PushBacklog(EndpointSource monitor, String host, Duration interval) {
        this.monitor = monitor;
        this.json = new EndpointJson(monitor, monitor.run());
        this.sender = new JsonObject().with("host", host).with("intervalMillis", interval.toMillis());
    }

    boolean hasNewProblem() {
        return monitor.overview().problems().stream().anyMatch(problem -> !counted.containsKey(problem.id()));
    }

    /** With {@code ending}, tells the service that the run is over, unless something is left for another push. */
    PushBody next(boolean ending) {
        Overview overview = monitor.overview();
        Set<String> stored = overview.problems().stream().map(Problem::id).collect(Collectors.toSet());
        counted.keySet().retainAll(stored);
        traced.keySet().retainAll(stored);

        Map<String, JsonObject> rows = new LinkedHashMap<>();
        List<Problem> withCounts = new ArrayList<>();
        List<Problem> withTraces = new ArrayList<>();
        List<Problem> owedCounts = changedSince(counted, overview);
        List<Problem> owedTraces = nextTraces(overview, ending);
        int room = maxBytes;
        // Counts first: they must all arrive, while traces are samples.
        for (Problem problem : owedCounts) {
            JsonObject row = EndpointJson.row(problem);
            room -= JsonText.of(row).length();
            if (room < 0 && !rows.isEmpty()) {
                break;
            }
            rows.put(problem.id(), row);
            withCounts.add(problem);
        }
        for (Problem problem : owedTraces) {
            if (room < maxBytes / 2) {
                break;
            }
            List<JsonObject> incidents = incidents(problem);
            room -= JsonText.of(incidents).length();
            rows.computeIfAbsent(problem.id(), id -> EndpointJson.row(problem)).with("incidents", incidents);
            withTraces.add(problem);
        }
        boolean complete = withCounts.size() == owedCounts.size() && withTraces.size() == owedTraces.size();
        JsonObject body = json.list(overview, rows.size(), List.copyOf(rows.values()))
                .with("push", sender.with("last", ending && complete));
        return new PushBody(JsonText.of(body), withCounts, withTraces, complete);
    }

    void acknowledge(PushBody body) {
        body.counted.forEach(problem -> counted.put(problem.id(), problem));
        body.traced.forEach(problem -> traced.put(problem.id(), problem));
    }

    /** Halves the size of pushes from now on. Returns false if they are as small as they can be. */
    boolean shrink() {
        boolean shrinks = maxBytes > MIN_BYTES;
        maxBytes = Math.max(MIN_BYTES, maxBytes / 2);
        return shrinks;
    }

    private static List<Problem> changedSince(Map<String, Problem> sent, Overview overview) {
        return overview.problems().stream()
                .filter(problem -> {
                    Problem before = sent.get(problem.id());
                    return before == null
                            || before.firstIncident() != problem.firstIncident()
                            || !before.counts().equals(problem.counts());
                })
                .toList();
    }

    /** Problems with no trace at the service, then those whose traces there are oldest. */
    private List<Problem> nextTraces(Overview overview, boolean ending) {
        List<Problem> owed = new ArrayList<>(changedSince(traced, overview));
        owed.sort(Comparator.comparing(this::tracedUntil));
        long untraced = owed.stream()
                .filter(problem -> !traced.containsKey(problem.id()))
                .count();
        return ending
                ? owed
                : owed.stream().limit(untraced + REFRESHES_PER_PUSH).toList();
    }

    private Instant tracedUntil(Problem problem) {
        Problem before = traced.get(problem.id());
        return before == null ? Instant.MIN : before.lastChanged();
    }

    /** The newest first, within half of a push. */
    private List<JsonObject> incidents(Problem problem) {
        List<JsonObject> incidents = new ArrayList<>();
        int room = maxBytes / 2;
        for (Incident incident : monitor.incidents(problem.id())) {
            JsonObject form = IncidentJson.incident(incident);
            int size = JsonText.of(form).length();
            if (size <= room) {
                room -= size;
                incidents.add(form);
            }
        }
        return incidents;
    }
}

package io.promisewatch.spring;

import io.promisewatch.monitor.Counts;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.Overview;
import io.promisewatch.monitor.Problem;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Judges the monitor's problems for the health indicator. */
record HealthVerdict(String status, Map<String, Object> details) {

    /** Boot leaves a status that it does not know out of the overall one, and answers 200 for it. */
    static final String DEGRADED = "DEGRADED";

    private static final int MAX_LISTED = 10;

    static HealthVerdict of(Monitor monitor, Duration window) {
        Overview overview = monitor.overview();
        List<String> alarms = overview.problems().stream()
                .filter(problem -> isAlarming(problem, overview.time(), window))
                .map(Problem::id)
                .toList();
        return new HealthVerdict(
                alarms.isEmpty() ? "UP" : DEGRADED,
                Map.of("problems", alarms.size(), "ids", alarms.subList(0, Math.min(alarms.size(), MAX_LISTED))));
    }

    private static boolean isAlarming(Problem problem, Instant now, Duration window) {
        Counts counts = problem.counts();
        boolean recent = Duration.between(problem.lastSeen(), now).compareTo(window) <= 0;
        boolean stillHanging = problem.kind() != IncidentKind.UNHANDLED && counts.open() > 0;
        return problem.kind().isAlarm() && (stillHanging || (recent && counts.count() > counts.handled()));
    }
}

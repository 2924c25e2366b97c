package io.promisewatch.dashboard.history;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The few incidents of each problem that are kept with their traces. */
final class IncidentSamples {

    /** How many are kept for a problem. The newest with a full trace is always one of them. */
    static final int KEPT = 20;

    private IncidentSamples() {}

    private record SampleKey(long runId, long number) {}

    private record SampleEntry(SampleKey key, Instant time, boolean closed, boolean full) {}

    static void store(
            InstanceSnapshot.RunIdentity origin,
            String problemId,
            List<InstanceSnapshot.IncidentSample> incidents,
            WriteBatch batch) {
        JdbcTemplate jdbc = batch.jdbc;
        Optional<RunRow> run = RunRow.find(origin, jdbc);
        if (run.isEmpty() || batch.peek(problemId).isEmpty()) {
            return;
        }
        long runId = run.get().id();
        Map<SampleKey, SampleEntry> stored = stored(problemId, jdbc);
        Map<SampleKey, SampleEntry> all = new HashMap<>(stored);
        for (InstanceSnapshot.IncidentSample incident : incidents) {
            SampleKey key = new SampleKey(runId, incident.number());
            all.putIfAbsent(key, new SampleEntry(key, incident.time(), incident.closed(), incident.full()));
        }
        Set<SampleKey> kept = choose(all.values());
        for (SampleKey key : stored.keySet()) {
            if (!kept.contains(key)) {
                delete(problemId, key, jdbc);
            }
        }
        for (InstanceSnapshot.IncidentSample incident : incidents) {
            SampleKey key = new SampleKey(runId, incident.number());
            SampleEntry before = stored.get(key);
            if (kept.remove(key) && (before == null || (incident.closed() && !before.closed))) {
                delete(problemId, key, jdbc);
                jdbc.update(
                        """
                        INSERT INTO incident (problem_id, run_id, number, happened_at, closed, full_trace, body)
                        VALUES (?, ?, ?, ?, ?, ?, ?)""",
                        problemId,
                        runId,
                        incident.number(),
                        // The skew differs from poll to poll, and links to an incident hold its time.
                        Columns.timestamp(before == null ? incident.time() : before.time),
                        incident.closed(),
                        incident.full(),
                        incident.body());
            }
        }
    }

    /** The endpoint's JSON of each, newest first, with the instance and the release that it came from. */
    static List<JsonNode> of(String problemId, JdbcTemplate jdbc) {
        return jdbc.query(
                """
                SELECT i.body, i.happened_at, i.closed, r.instance, r.ended, r.facts
                FROM incident i JOIN run r ON r.id = i.run_id
                WHERE i.problem_id = ? ORDER BY i.happened_at DESC, i.number DESC""",
                (row, index) -> {
                    ObjectNode incident = Columns.JSON.readValue(row.getString("body"), ObjectNode.class);
                    moveTo(Columns.instant(row, "happened_at"), incident);
                    if (row.getBoolean("ended") && !row.getBoolean("closed")) {
                        incident.put("state", "lost");
                    }
                    RunFacts facts = RunFacts.read(row);
                    return incident.put("problemId", problemId)
                            .put("instance", row.getString("instance"))
                            .put("version", facts.version())
                            .put("commit", facts.commit());
                },
                problemId);
    }

    /** Puts its times on the service's clock. */
    private static void moveTo(Instant time, ObjectNode incident) {
        if (incident.hasNonNull("closedAt")) {
            Duration open = Duration.between(
                    Instant.parse(incident.get("time").asString()),
                    Instant.parse(incident.get("closedAt").asString()));
            incident.put("closedAt", time.plus(open).toString());
        }
        incident.put("time", time.toString());
    }

    private static Set<SampleKey> choose(Collection<SampleEntry> entries) {
        List<SampleEntry> newestFirst = entries.stream()
                .sorted(Comparator.comparing(SampleEntry::time)
                        .thenComparingLong(entry -> entry.key.number)
                        .reversed())
                .toList();
        return Stream.concat(newestFirst.stream().filter(SampleEntry::full).limit(1), newestFirst.stream())
                .map(SampleEntry::key)
                .distinct()
                .limit(KEPT)
                .collect(Collectors.toCollection(HashSet::new));
    }

    private static Map<SampleKey, SampleEntry> stored(String problemId, JdbcTemplate jdbc) {
        return jdbc
                .query(
                        "SELECT run_id, number, happened_at, closed, full_trace FROM incident WHERE problem_id = ?",
                        (row, index) -> new SampleEntry(
                                new SampleKey(row.getLong("run_id"), row.getLong("number")),
                                Columns.instant(row, "happened_at"),
                                row.getBoolean("closed"),
                                row.getBoolean("full_trace")),
                        problemId)
                .stream()
                .collect(Collectors.toMap(SampleEntry::key, entry -> entry));
    }

    private static void delete(String problemId, SampleKey key, JdbcTemplate jdbc) {
        jdbc.update(
                "DELETE FROM incident WHERE problem_id = ? AND run_id = ? AND number = ?",
                problemId,
                key.runId,
                key.number);
    }
}

package io.promisewatch.dashboard.history;

import static io.promisewatch.dashboard.history.Columns.timestamp;
import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * One process of an application. An application's totals and a problem's counts are sums over runs, so
 * whatever ends, revives or deletes a run must correct those sums by the change in what the run contributes.
 */
record RunRow(long id, String application, String instance, boolean ended, CumulativeTotals totals) {

    static RunRow read(ResultSet row, int unusedIndex) throws SQLException {
        return new RunRow(
                row.getLong("id"),
                row.getString("application"),
                row.getString("instance"),
                row.getBoolean("ended"),
                Columns.totals(row));
    }

    static Optional<RunRow> find(InstanceSnapshot.RunIdentity origin, JdbcTemplate jdbc) {
        return jdbc
                .query(
                        "SELECT * FROM run WHERE run_key = ? AND application = ?",
                        RunRow::read,
                        origin.runId(),
                        origin.application())
                .stream()
                .findFirst();
    }

    /** Finds or stores the run that has just reported. Any other run at its URL has ended: the instance has restarted. */
    static RunRow answering(InstanceSnapshot.RunIdentity origin, WriteBatch batch) {
        Optional<RunRow> known = find(origin, batch.jdbc);
        boolean firstPolled = known.isPresent() && known.get().isPushed() && !origin.isPushed();
        if (known.isPresent() && !known.get().ended && !firstPolled) {
            return known.get();
        }
        // Many processes may push from one host.
        if (!origin.isPushed()) {
            endRunsAt(origin.instance(), batch);
        }
        if (known.isPresent()) {
            RunRow running = known.get().markEnded(false, batch);
            return firstPolled ? running.moveTo(origin.instance(), batch) : running;
        }
        batch.jdbc.update(
                """
                INSERT INTO run (application, run_key, instance, started_at, first_heard, last_heard, ended, totals)
                VALUES (?, ?, ?, ?, ?, ?, FALSE, ?)""",
                origin.application(),
                origin.runId(),
                origin.instance(),
                timestamp(origin.startedAt()),
                timestamp(batch.now),
                timestamp(batch.now),
                Columns.JSON.writeValueAsString(CumulativeTotals.ZERO));
        return find(origin, batch.jdbc).orElseThrow();
    }

    private boolean isPushed() {
        return instance.startsWith(InstanceSnapshot.RunIdentity.PUSHED);
    }

    /** A run of another application that is being written just now is left to end by its silence. */
    private static void endRunsAt(String url, WriteBatch batch) {
        String running = " FROM run WHERE instance = ? AND NOT ended";
        for (String application : batch.jdbc.queryForList("SELECT DISTINCT application" + running, String.class, url)) {
            if (batch.mayChange(application)) {
                batch.jdbc
                        .query("SELECT *" + running + " AND application = ?", RunRow::read, url, application)
                        .forEach(replaced -> replaced.markEnded(true, batch));
            }
        }
    }

    /** A run that pushed before it was first polled is known by its URL from then on. */
    private RunRow moveTo(String url, WriteBatch batch) {
        Set<String> staying = problemsOfOtherRunsAt(instance, batch.jdbc);
        Set<String> there = problemsOfOtherRunsAt(url, batch.jdbc);
        batch.problems(countedSightings(batch).keySet())
                .forEach((problemId, problem) -> problem.instances +=
                        (staying.contains(problemId) ? 1 : 0) - (there.contains(problemId) ? 1 : 0));
        batch.jdbc.update("UPDATE run SET instance = ? WHERE id = ?", url, id);
        return new RunRow(id, application, url, ended, totals);
    }

    private Map<String, SightingRow> countedSightings(WriteBatch batch) {
        Map<String, SightingRow> sightings = SightingRow.of(this, batch.jdbc);
        sightings.values().removeIf(sighting -> !sighting.counts());
        return sightings;
    }

    /** Whether this run, or another of its release, had reported by then. */
    boolean hasReleaseKnownAt(Instant time, @Nullable String release, JdbcTemplate jdbc) {
        return !jdbc.queryForList("""
                SELECT id FROM run WHERE application = ? AND (id = ? OR release_name = ?)
                AND (first_heard IS NULL OR first_heard <= ?) LIMIT 1""", application, id, release, timestamp(time))
                .isEmpty();
    }

    /** Turns the run's open incidents into lost ones, or back if it was only out of reach. */
    RunRow markEnded(boolean nowEnded, WriteBatch batch) {
        ApplicationRow sums = batch.application(application);
        sums.totals = sums.totals.minus(totals.share(ended)).plus(totals.share(nowEnded));
        Map<String, SightingRow> open = SightingRow.of(this, batch.jdbc);
        open.values().removeIf(sighting -> sighting.total().open() == 0);
        batch.problems(open.keySet()).forEach((problemId, problem) -> {
            StateCounts counts = requireNonNull(open.get(problemId)).total();
            problem.counts = problem.counts.minus(counts.share(ended)).plus(counts.share(nowEnded));
        });
        batch.jdbc.update("UPDATE run SET ended = ? WHERE id = ?", nowEnded, id);
        return new RunRow(id, application, instance, nowEnded, totals);
    }

    /** Takes the run out of every sum, so that nothing is counted twice should it answer again. */
    void delete(WriteBatch batch) {
        ApplicationRow sums = batch.application(application);
        sums.totals = sums.totals.minus(totals.share(ended));
        Map<String, SightingRow> sightings = countedSightings(batch);
        Set<String> seenByOthers = problemsOfOtherRunsAt(instance, batch.jdbc);
        batch.problems(sightings.keySet()).forEach((problemId, problem) -> {
            problem.counts = problem.counts.minus(
                    requireNonNull(sightings.get(problemId)).total().share(ended));
            problem.instances -= seenByOthers.contains(problemId) ? 0 : 1;
        });
        batch.jdbc.update("DELETE FROM incident WHERE run_id = ?", id);
        batch.jdbc.update("DELETE FROM sighting WHERE run_id = ?", id);
        batch.jdbc.update("DELETE FROM run WHERE id = ?", id);
    }

    /** The problems that count a URL among their instances because of another run. */
    Set<String> problemsOfOtherRunsAt(String url, JdbcTemplate jdbc) {
        return new HashSet<>(jdbc.queryForList("""
                SELECT DISTINCT s.problem_id FROM run r JOIN sighting s ON s.run_id = r.id
                WHERE r.instance = ? AND r.id <> ? AND s.incidents + s.earlier_incidents > 0""", String.class, url, id));
    }
}

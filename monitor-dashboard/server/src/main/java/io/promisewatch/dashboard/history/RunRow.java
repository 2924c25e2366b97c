package io.promisewatch.dashboard.history;

import static io.promisewatch.dashboard.history.Columns.timestamp;
import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
        if (known.isPresent() && !known.get().ended) {
            return known.get();
        }
        batch.jdbc
                .query("SELECT * FROM run WHERE instance = ? AND NOT ended", RunRow::read, origin.instance())
                .forEach(replaced -> replaced.markEnded(true, batch));
        if (known.isPresent()) {
            return known.get().markEnded(false, batch);
        }
        batch.jdbc.update(
                """
                INSERT INTO run (application, run_key, instance, started_at, last_heard, ended, totals)
                VALUES (?, ?, ?, ?, ?, FALSE, ?)""",
                origin.application(),
                origin.runId(),
                origin.instance(),
                timestamp(origin.startedAt()),
                timestamp(batch.now),
                Columns.JSON.writeValueAsString(CumulativeTotals.ZERO));
        return find(origin, batch.jdbc).orElseThrow();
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
        Map<String, SightingRow> sightings = SightingRow.of(this, batch.jdbc);
        Set<String> seenByOthers = problemsOfOtherRunsHere(batch.jdbc);
        batch.problems(sightings.keySet()).forEach((problemId, problem) -> {
            problem.counts = problem.counts.minus(
                    requireNonNull(sightings.get(problemId)).total().share(ended));
            problem.instances -= seenByOthers.contains(problemId) ? 0 : 1;
        });
        batch.jdbc.update("DELETE FROM incident WHERE run_id = ?", id);
        batch.jdbc.update("DELETE FROM sighting WHERE run_id = ?", id);
        batch.jdbc.update("DELETE FROM run WHERE id = ?", id);
    }

    /** The problems that count this run's URL among their instances already. */
    Set<String> problemsOfOtherRunsHere(JdbcTemplate jdbc) {
        return new HashSet<>(jdbc.queryForList("""
                SELECT DISTINCT s.problem_id FROM run r JOIN sighting s ON s.run_id = r.id
                WHERE r.instance = ? AND r.id <> ?""", String.class, instance, id));
    }
}

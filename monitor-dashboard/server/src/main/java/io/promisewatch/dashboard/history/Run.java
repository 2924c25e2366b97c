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
 * One process of an application. Every sum is the sum of its runs' shares, so ending, reviving or deleting a run moves
 * the sums by the change in its share.
 */
record Run(long id, String application, String instance, boolean ended, Totals totals) {

    static Run read(ResultSet row, int unusedIndex) throws SQLException {
        return new Run(
                row.getLong("id"),
                row.getString("application"),
                row.getString("instance"),
                row.getBoolean("ended"),
                Columns.totals(row));
    }

    static Optional<Run> find(Report.Origin origin, JdbcTemplate jdbc) {
        return jdbc
                .query(
                        "SELECT * FROM run WHERE run_key = ? AND application = ?",
                        Run::read,
                        origin.runId(),
                        origin.application())
                .stream()
                .findFirst();
    }

    /** The run that has just answered, stored as running. Any other run at its URL is over. */
    static Run answering(Report.Origin origin, Ledger ledger) {
        Optional<Run> known = find(origin, ledger.jdbc);
        if (known.isPresent() && !known.get().ended) {
            return known.get();
        }
        ledger.jdbc
                .query("SELECT * FROM run WHERE instance = ? AND NOT ended", Run::read, origin.instance())
                .forEach(replaced -> replaced.markEnded(true, ledger));
        if (known.isPresent()) {
            return known.get().markEnded(false, ledger);
        }
        ledger.jdbc.update(
                """
                INSERT INTO run (application, run_key, instance, started_at, last_heard, ended, totals)
                VALUES (?, ?, ?, ?, ?, FALSE, ?)""",
                origin.application(),
                origin.runId(),
                origin.instance(),
                timestamp(origin.startedAt()),
                timestamp(ledger.now),
                Columns.JSON.writeValueAsString(Totals.ZERO));
        return find(origin, ledger.jdbc).orElseThrow();
    }

    /** Turns the run's open incidents into lost ones, or back if it was only out of reach. */
    Run markEnded(boolean nowEnded, Ledger ledger) {
        ApplicationRow sums = ledger.application(application);
        sums.totals = sums.totals.minus(totals.share(ended)).plus(totals.share(nowEnded));
        Map<String, Sighting> open = Sighting.of(this, ledger.jdbc);
        open.values().removeIf(sighting -> sighting.total().open() == 0);
        ledger.problems(open.keySet()).forEach((problemId, problem) -> {
            Counts counts = requireNonNull(open.get(problemId)).total();
            problem.counts = problem.counts.minus(counts.share(ended)).plus(counts.share(nowEnded));
        });
        ledger.jdbc.update("UPDATE run SET ended = ? WHERE id = ?", nowEnded, id);
        return new Run(id, application, instance, nowEnded, totals);
    }

    /** Takes the run out of every sum, so that nothing is counted twice should it answer again. */
    void delete(Ledger ledger) {
        ApplicationRow sums = ledger.application(application);
        sums.totals = sums.totals.minus(totals.share(ended));
        Map<String, Sighting> sightings = Sighting.of(this, ledger.jdbc);
        Set<String> seenByOthers = problemsOfOtherRunsHere(ledger.jdbc);
        ledger.problems(sightings.keySet()).forEach((problemId, problem) -> {
            problem.counts = problem.counts.minus(
                    requireNonNull(sightings.get(problemId)).total().share(ended));
            problem.instances -= seenByOthers.contains(problemId) ? 0 : 1;
        });
        ledger.jdbc.update("DELETE FROM incident WHERE run_id = ?", id);
        ledger.jdbc.update("DELETE FROM sighting WHERE run_id = ?", id);
        ledger.jdbc.update("DELETE FROM run WHERE id = ?", id);
    }

    /** The problems that count this run's URL among their instances already. */
    Set<String> problemsOfOtherRunsHere(JdbcTemplate jdbc) {
        return new HashSet<>(jdbc.queryForList("""
                SELECT DISTINCT s.problem_id FROM run r JOIN sighting s ON s.run_id = r.id
                WHERE r.instance = ? AND r.id <> ?""", String.class, instance, id));
    }
}

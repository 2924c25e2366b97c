package io.promisewatch.dashboard.history;

import java.sql.ResultSet;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * What one run has reported of one problem.
 *
 * @param current the run's own counters, which began at {@code firstIncident}
 * @param earlier what it had counted each time that it forgot or evicted the problem, less what was deleted here
 */
record SightingRow(long firstIncident, StateCounts current, StateCounts earlier, Instant lastSeen) {

    static final SightingRow NONE = new SightingRow(-1, StateCounts.ZERO, StateCounts.ZERO, Instant.EPOCH);

    static final String INSERT = """
            INSERT INTO sighting (first_incident, incidents, handled, lost, earlier_incidents, earlier_handled,
                earlier_lost, last_seen, run_id, problem_id) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""";
    static final String UPDATE = """
            UPDATE sighting SET first_incident = ?, incidents = ?, handled = ?, lost = ?, earlier_incidents = ?,
                earlier_handled = ?, earlier_lost = ?, last_seen = ? WHERE run_id = ? AND problem_id = ?""";

    /** All of a run's sightings, by problem id. */
    static Map<String, SightingRow> of(RunRow run, JdbcTemplate jdbc) {
        Map<String, SightingRow> sightings = new HashMap<>();
        jdbc.query(
                "SELECT * FROM sighting WHERE run_id = ?",
                (ResultSet row) -> {
                    sightings.put(
                            row.getString("problem_id"),
                            new SightingRow(
                                    row.getLong("first_incident"),
                                    StateCounts.read(row, ""),
                                    StateCounts.read(row, "earlier_"),
                                    Columns.instant(row, "last_seen")));
                },
                run.id());
        return sightings;
    }

    /** Takes in a reading. Taking in the same one again, or an older one, changes no count. */
    SightingRow merge(InstanceSnapshot.ProblemReading seen) {
        if (seen.firstIncident() < firstIncident) {
            return this;
        }
        boolean again = seen.firstIncident() > firstIncident;
        return new SightingRow(
                seen.firstIncident(),
                seen.counts().latest(again ? StateCounts.ZERO : current),
                again ? earlier.plus(current) : earlier,
                Columns.later(lastSeen, seen.lastSeen()));
    }

    /** Incidents that were deleted may close later; that must not close more than the problem now has. */
    StateCounts total() {
        StateCounts sum = earlier.plus(current);
        long handled = Math.min(sum.handled(), sum.count());
        return new StateCounts(sum.count(), handled, Math.min(sum.lost(), sum.count() - handled));
    }

    /** Whether the problem counts this run, which it does not from a deletion until the next incident. */
    boolean counts() {
        return total().count() > 0;
    }

    /** The parameters of {@link #INSERT} and of {@link #UPDATE}. */
    Object[] values(RunRow run, String problemId) {
        return new Object[] {
            firstIncident,
            current.count(),
            current.handled(),
            current.lost(),
            earlier.count(),
            earlier.handled(),
            earlier.lost(),
            Columns.timestamp(lastSeen),
            run.id(),
            problemId
        };
    }
}

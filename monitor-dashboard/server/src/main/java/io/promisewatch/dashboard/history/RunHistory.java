package io.promisewatch.dashboard.history;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Questions about the runs that have reported. */
@Component
public class RunHistory {

    private static final int MAX_PUSHING = 10_000;

    private final HistoryDatabase database;
    private final JdbcTemplate jdbc;

    /** A run, what it last said of itself, and when. */
    public record StoredRun(
            InstanceSnapshot.RunIdentity origin, RunFacts facts, Instant heard, boolean ended, long open) {}

    RunHistory(HistoryDatabase database, JdbcTemplate jdbc) {
        this.database = database;
        this.jdbc = jdbc;
    }

    public Optional<StoredRun> lastAt(String instance) {
        return query("SELECT * FROM run WHERE instance = ? ORDER BY last_heard DESC LIMIT 1", instance).stream()
                .findFirst();
    }

    /** The runs that only push: those that are running, and each application's latest, so that a nightly job stays listed. */
    public List<StoredRun> pushing() {
        String pushed = "instance LIKE '" + InstanceSnapshot.RunIdentity.PUSHED + "%'";
        return query(
                "SELECT * FROM run WHERE " + pushed
                        + " AND (NOT ended OR id IN (SELECT MAX(id) FROM run GROUP BY application))"
                        + " ORDER BY id DESC LIMIT ?",
                MAX_PUSHING);
    }

    /** Whether the application is known, or fewer than so many are. */
    public boolean hasRoomFor(String application, int maxApplications) {
        return database.read(() -> !jdbc.queryForList("SELECT name FROM application WHERE name = ?", application)
                        .isEmpty()
                || requireNonNull(jdbc.queryForObject("SELECT COUNT(*) FROM application", Long.class))
                        < maxApplications);
    }

    private List<StoredRun> query(String sql, Object parameter) {
        return database.read(() -> jdbc.query(
                sql,
                (row, index) -> new StoredRun(
                        new InstanceSnapshot.RunIdentity(
                                row.getString("instance"),
                                row.getString("application"),
                                row.getString("run_key"),
                                Columns.optionalInstant(row, "started_at")),
                        RunFacts.read(row),
                        Columns.instant(row, "last_heard"),
                        row.getBoolean("ended"),
                        Columns.totals(row)
                                .share(row.getBoolean("ended"))
                                .ofAllKinds()
                                .open()),
                parameter));
    }
}

package io.promisewatch.dashboard.history;

import static io.promisewatch.dashboard.history.Columns.timestamp;

import io.promisewatch.dashboard.DashboardProperties;
import io.promisewatch.dashboard.database.DatabaseWatch;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Keeps the history bounded, in short writes so that polls go on meanwhile. */
@Component
class Retention {

    private static final int RUNS_PER_WRITE = 20;
    private static final int PROBLEMS_PER_WRITE = 100;
    private static final Duration SHORTEST_SILENCE = Duration.ofMinutes(5);
    private static final String UNUSED = """
            FROM application WHERE name NOT IN (SELECT application FROM run)
            AND NOT EXISTS (SELECT 1 FROM problem p WHERE p.application = application.name)""";

    private final HistoryDatabase database;
    private final JdbcTemplate jdbc;
    private final DatabaseWatch watch;
    private final DashboardProperties properties;

    Retention(HistoryDatabase database, JdbcTemplate jdbc, DatabaseWatch watch, DashboardProperties properties) {
        this.database = database;
        this.jdbc = jdbc;
        this.watch = watch;
        this.properties = properties;
    }

    /** The first sweep waits, so that after a stop of the service its instances are heard before they count as silent. */
    @Scheduled(initialDelay = 1, fixedDelay = 1, timeUnit = TimeUnit.MINUTES)
    void sweep() {
        watch.runIfUp(() -> {
            Instant now = database.visibleUntil();
            Duration silence = Collections.max(
                    List.of(SHORTEST_SILENCE, properties.pollInterval().multipliedBy(3)));
            deleteOldProblems(now.minus(properties.retention()));
            deleteSurplusProblems();
            forSilentRuns("", now.minus(properties.retention()), RunRow::delete);
            forSilentRuns("NOT ended AND", now.minus(silence), (run, batch) -> run.markEnded(true, batch));
            repeat(
                    jdbc.queryForList("SELECT name " + UNUSED, String.class),
                    (name, batch) -> jdbc.update("DELETE " + UNUSED + " AND name = ?", name));
            NotificationQueue.expire(now, jdbc);
        });
    }

    /** Runs the step for each application, in writes of that application, until it changes nothing. */
    private void repeat(List<String> applications, BiFunction<String, WriteBatch, Integer> step) {
        for (String name : applications) {
            int changed;
            do {
                changed = database.write(name, batch -> step.apply(name, batch));
            } while (changed > 0);
        }
    }

    private void deleteOldProblems(Instant horizon) {
        String old = " FROM problem WHERE last_seen < ?";
        repeat(
                jdbc.queryForList("SELECT DISTINCT application" + old, String.class, timestamp(horizon)),
                (name, batch) -> delete(jdbc.queryForList(
                        "SELECT id" + old + " AND application = ? LIMIT ?",
                        String.class,
                        timestamp(horizon),
                        name,
                        PROBLEMS_PER_WRITE)));
    }

    private void deleteSurplusProblems() {
        List<String> crowded = jdbc.queryForList(
                "SELECT application FROM problem GROUP BY application HAVING COUNT(*) > ?",
                String.class,
                properties.maxProblems());
        repeat(crowded, (name, batch) -> {
            int deleted = delete(jdbc.queryForList(
                    "SELECT id FROM problem WHERE application = ? ORDER BY " + ProblemHistory.ALARMS_FIRST
                            + ", last_seen DESC LIMIT ? OFFSET ?",
                    String.class,
                    name,
                    PROBLEMS_PER_WRITE,
                    properties.maxProblems()));
            ApplicationRow application = batch.application(name);
            application.totals = application.totals.plus(CumulativeTotals.droppedProblems(deleted));
            return deleted;
        });
    }

    private int delete(List<String> problemIds) {
        List<Object[]> ids = problemIds.stream().map(id -> new Object[] {id}).toList();
        jdbc.batchUpdate("DELETE FROM sighting WHERE problem_id = ?", ids);
        ProblemRow.delete(ids, jdbc);
        return ids.size();
    }

    private void forSilentRuns(String condition, Instant since, BiConsumer<RunRow, WriteBatch> action) {
        String silent = " FROM run WHERE " + condition + " last_heard < ?";
        repeat(
                jdbc.queryForList("SELECT DISTINCT application" + silent, String.class, timestamp(since)),
                (name, batch) -> {
                    List<RunRow> runs = jdbc.query(
                            "SELECT *" + silent + " AND application = ? LIMIT ?",
                            RunRow::read,
                            timestamp(since),
                            name,
                            RUNS_PER_WRITE);
                    runs.forEach(run -> action.accept(run, batch));
                    return runs.size();
                });
    }
}

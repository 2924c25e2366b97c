package io.promisewatch.dashboard.history;

import static io.promisewatch.dashboard.history.Columns.timestamp;

import io.promisewatch.dashboard.DashboardProperties;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Keeps the history bounded, in short writes so that polls go on meanwhile. */
@Component
class Retention {

    private static final int RUNS_PER_WRITE = 20;
    private static final int PROBLEMS_PER_WRITE = 100;
    private static final Duration SHORTEST_SILENCE = Duration.ofMinutes(5);

    private final HistoryDatabase database;
    private final DashboardProperties properties;

    Retention(HistoryDatabase database, DashboardProperties properties) {
        this.database = database;
        this.properties = properties;
    }

    /** The first sweep waits, so that after a stop of the service its instances are heard before they count as silent. */
    @Scheduled(initialDelay = 1, fixedDelay = 1, timeUnit = TimeUnit.MINUTES)
    void sweep() {
        repeat(this::deleteOldProblems);
        repeat(this::deleteSurplusProblems);
        repeat(this::deleteOldRuns);
        repeat(this::endSilentRuns);
        database.write(batch -> batch.jdbc.update("""
                DELETE FROM application WHERE name NOT IN (SELECT application FROM run)
                AND NOT EXISTS (SELECT 1 FROM problem p WHERE p.application = application.name)"""));
    }

    private void repeat(Function<WriteBatch, Integer> step) {
        int changed;
        do {
            changed = database.write(step);
        } while (changed > 0);
    }

    private int deleteOldProblems(WriteBatch batch) {
        return delete(
                batch.jdbc.queryForList(
                        "SELECT id FROM problem WHERE last_seen < ? LIMIT ?",
                        String.class,
                        timestamp(batch.now.minus(properties.retention())),
                        PROBLEMS_PER_WRITE),
                batch);
    }

    private int deleteSurplusProblems(WriteBatch batch) {
        int deleted = 0;
        for (String name : batch.jdbc.queryForList(
                "SELECT application FROM problem GROUP BY application HAVING COUNT(*) > ? LIMIT 1",
                String.class,
                properties.maxProblems())) {
            deleted = delete(
                    batch.jdbc.queryForList(
                            "SELECT id FROM problem WHERE application = ? ORDER BY " + ProblemHistory.ALARMS_FIRST
                                    + ", last_seen DESC LIMIT ? OFFSET ?",
                            String.class,
                            name,
                            PROBLEMS_PER_WRITE,
                            properties.maxProblems()),
                    batch);
            ApplicationRow application = batch.application(name);
            application.totals = application.totals.plus(CumulativeTotals.droppedProblems(deleted));
        }
        return deleted;
    }

    private static int delete(List<String> problemIds, WriteBatch batch) {
        List<Object[]> ids = problemIds.stream().map(id -> new Object[] {id}).toList();
        batch.jdbc.batchUpdate("DELETE FROM incident WHERE problem_id = ?", ids);
        batch.jdbc.batchUpdate("DELETE FROM sighting WHERE problem_id = ?", ids);
        batch.jdbc.batchUpdate("DELETE FROM problem WHERE id = ?", ids);
        return ids.size();
    }

    private int deleteOldRuns(WriteBatch batch) {
        List<RunRow> runs = silentRuns("", properties.retention(), batch);
        runs.forEach(run -> run.delete(batch));
        return runs.size();
    }

    private int endSilentRuns(WriteBatch batch) {
        Duration silence = Collections.max(
                List.of(SHORTEST_SILENCE, properties.pollInterval().multipliedBy(3)));
        List<RunRow> runs = silentRuns("NOT ended AND", silence, batch);
        runs.forEach(run -> run.markEnded(true, batch));
        return runs.size();
    }

    private static List<RunRow> silentRuns(String condition, Duration silence, WriteBatch batch) {
        return batch.jdbc.query(
                "SELECT * FROM run WHERE " + condition + " last_heard < ? LIMIT ?",
                RunRow::read,
                timestamp(batch.now.minus(silence)),
                RUNS_PER_WRITE);
    }
}

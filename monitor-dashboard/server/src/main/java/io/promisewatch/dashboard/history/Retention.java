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

    private final Database database;
    private final DashboardProperties properties;

    Retention(Database database, DashboardProperties properties) {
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
        database.write(ledger -> ledger.jdbc.update("""
                DELETE FROM application WHERE name NOT IN (SELECT application FROM run)
                AND NOT EXISTS (SELECT 1 FROM problem p WHERE p.application = application.name)"""));
    }

    private void repeat(Function<Ledger, Integer> step) {
        int changed;
        do {
            changed = database.write(step);
        } while (changed > 0);
    }

    private int deleteOldProblems(Ledger ledger) {
        return delete(
                ledger.jdbc.queryForList(
                        "SELECT id FROM problem WHERE last_seen < ? LIMIT ?",
                        String.class,
                        timestamp(ledger.now.minus(properties.retention())),
                        PROBLEMS_PER_WRITE),
                ledger);
    }

    private int deleteSurplusProblems(Ledger ledger) {
        int deleted = 0;
        for (String name : ledger.jdbc.queryForList(
                "SELECT application FROM problem GROUP BY application HAVING COUNT(*) > ? LIMIT 1",
                String.class,
                properties.maxProblems())) {
            deleted = delete(
                    ledger.jdbc.queryForList(
                            "SELECT id FROM problem WHERE application = ? ORDER BY " + Problems.ALARMS_FIRST
                                    + ", last_seen DESC LIMIT ? OFFSET ?",
                            String.class,
                            name,
                            PROBLEMS_PER_WRITE,
                            properties.maxProblems()),
                    ledger);
            ApplicationRow application = ledger.application(name);
            application.totals = application.totals.plus(Totals.droppedProblems(deleted));
        }
        return deleted;
    }

    private static int delete(List<String> problemIds, Ledger ledger) {
        List<Object[]> ids = problemIds.stream().map(id -> new Object[] {id}).toList();
        ledger.jdbc.batchUpdate("DELETE FROM incident WHERE problem_id = ?", ids);
        ledger.jdbc.batchUpdate("DELETE FROM sighting WHERE problem_id = ?", ids);
        ledger.jdbc.batchUpdate("DELETE FROM problem WHERE id = ?", ids);
        return ids.size();
    }

    private int deleteOldRuns(Ledger ledger) {
        List<Run> runs = silentRuns("", properties.retention(), ledger);
        runs.forEach(run -> run.delete(ledger));
        return runs.size();
    }

    private int endSilentRuns(Ledger ledger) {
        Duration silence = Collections.max(
                List.of(SHORTEST_SILENCE, properties.pollInterval().multipliedBy(3)));
        List<Run> runs = silentRuns("NOT ended AND", silence, ledger);
        runs.forEach(run -> run.markEnded(true, ledger));
        return runs.size();
    }

    private static List<Run> silentRuns(String condition, Duration silence, Ledger ledger) {
        return ledger.jdbc.query(
                "SELECT * FROM run WHERE " + condition + " last_heard < ? LIMIT ?",
                Run::read,
                timestamp(ledger.now.minus(silence)),
                RUNS_PER_WRITE);
    }
}

package io.promisewatch.dashboard.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import io.promisewatch.dashboard.DashboardProperties;
import io.promisewatch.dashboard.database.DatabaseWatch;
import io.promisewatch.dashboard.database.EncodingSafeJdbc;
import io.promisewatch.dashboard.testing.Settings;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.support.JdbcTransactionManager;

/** A migrated database that each test finds empty, a clock that it sets, and reports to store. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class HistoryFixture {

    static final Instant START = Instant.parse("2026-03-02T10:15:30Z");
    static final DashboardProperties SETTINGS =
            Settings.of("retention=7d", "max-problems=30", "notify.webhook-url=http://127.0.0.1/unused");

    volatile Instant now = START;

    /** The version that the next reports give. */
    String release;

    final Clock clock = ((InstantSource) () -> now).withZone(ZoneOffset.UTC);
    private HikariDataSource pool;
    EncodingSafeJdbc jdbc;
    DatabaseWatch watch;
    ProblemTriage triage;
    NotificationQueue notifications;
    HistoryDatabase database;
    ProblemHistory problems;

    abstract String url(Path folder) throws Exception;

    @BeforeAll
    void migrate(@TempDir Path folder) throws Exception {
        String url = url(folder);
        HikariDataSource migrated = new HikariDataSource();
        migrated.setJdbcUrl(url);
        Flyway.configure().dataSource(migrated).load().migrate();
        connect(migrated);
    }

    void connect(HikariDataSource migrated) {
        pool = migrated;
        jdbc = new EncodingSafeJdbc(pool);
        watch = new DatabaseWatch(jdbc, new JdbcTransactionManager(pool));
        database = replica();
        problems = new ProblemHistory(database, jdbc);
        triage = new ProblemTriage(database, jdbc);
        notifications = new NotificationQueue(watch, jdbc, clock);
    }

    @AfterAll
    void disconnect() {
        if (pool != null) {
            pool.close();
        }
    }

    @BeforeEach
    void empty() {
        now = START;
        List.of("incident", "sighting", "problem", "run", "application", "notification")
                .forEach(table -> jdbc.update("DELETE FROM " + table));
        jdbc.update(
                "UPDATE notification_channel SET not_before = ?, streak = 0, failures = 0", Columns.timestamp(START));
        release = null;
    }

    HistoryDatabase replica() {
        return new HistoryDatabase(jdbc, new JdbcTransactionManager(pool), watch, clock);
    }

    void sweepAfter(Duration time) {
        now = now.plus(time);
        new Retention(database, jdbc, watch, SETTINGS).sweep();
    }

    void store(InstanceSnapshot report) {
        store(database, report);
    }

    static void store(HistoryDatabase replica, InstanceSnapshot report) {
        replica.write(report.origin().application(), batch -> {
            SnapshotIngest.apply(report, SETTINGS, batch);
            return true;
        });
    }

    void storeIncidents(InstanceSnapshot.RunIdentity run, Stream<InstanceSnapshot.IncidentSample> incidents) {
        database.write(run.application(), batch -> {
            IncidentSamples.store(run, run.problemId("f"), incidents.toList(), batch);
            return true;
        });
    }

    boolean mark(String id, TriageStatus status) {
        return triage.mark(List.of(id), status, false) == 1;
    }

    HistoryViews.Listing list() {
        return problems.list(
                new ProblemQuery(null, null, Set.of(), null, null, ProblemQuery.Sort.LAST_SEEN, 100, null));
    }

    List<String> found(ProblemQuery filter) {
        return problems.list(filter).problems().stream()
                .map(HistoryViews.ProblemView::fingerprint)
                .toList();
    }

    HistoryViews.ProblemView only() {
        List<HistoryViews.ProblemView> all = list().problems();
        assertThat(all).hasSize(1);
        return all.get(0);
    }

    HistoryViews.Detail detail(String fingerprint) {
        return problems.find(run("shop", "", "").problemId(fingerprint), null).orElseThrow();
    }

    static InstanceSnapshot.RunIdentity run(String application, String instance, String runId) {
        return new InstanceSnapshot.RunIdentity(instance, application, runId, START);
    }

    /** A report whose totals are those of its problems. */
    InstanceSnapshot report(InstanceSnapshot.RunIdentity run, InstanceSnapshot.ProblemReading... seen) {
        StateCounts sum = Stream.of(seen)
                .map(InstanceSnapshot.ProblemReading::counts)
                .reduce(StateCounts.ZERO, StateCounts::plus);
        CumulativeTotals totals = new CumulativeTotals(sum.count(), 1, 0, Map.of(ProblemKind.UNHANDLED, sum), Map.of());
        return new InstanceSnapshot(
                run,
                now,
                new RunFacts(release, null, null, null, null, 0, false),
                null,
                null,
                totals,
                Map.of(ProblemKind.UNHANDLED, arrivals(List.of(sum.count()))),
                List.of(seen));
    }

    InstanceSnapshot.ProblemReading seen(String fingerprint, long count, long handled, long lost) {
        return problem(
                fingerprint,
                ProblemKind.UNHANDLED,
                "card declined",
                new StateCounts(count, handled, lost),
                1,
                List.of(count));
    }

    InstanceSnapshot.ProblemReading problem(
            String fingerprint,
            ProblemKind kind,
            String message,
            StateCounts counts,
            long firstIncident,
            List<Long> lastMinutes) {
        InstanceSnapshot.Description description =
                new InstanceSnapshot.Description("promise", "java.io.IOException", message, null, null, null);
        return new InstanceSnapshot.ProblemReading(
                fingerprint, null, kind, description, counts, firstIncident, now, now, arrivals(lastMinutes));
    }

    InstanceSnapshot.Arrivals arrivals(List<Long> lastMinutes) {
        return new InstanceSnapshot.Arrivals(
                now.truncatedTo(ChronoUnit.MINUTES).minusSeconds(60L * (lastMinutes.size() - 1)), 60, lastMinutes);
    }

    InstanceSnapshot.IncidentSample incident(int number, String state, boolean full) {
        return new InstanceSnapshot.IncidentSample(
                number,
                now.plusMillis(number),
                !state.equals("open"),
                full,
                // Its instance's clock is wrong, and it closed a second after it began.
                """
                {"number": %d, "state": "%s", "time": "2001-01-01T00:00:00Z", "closedAt": %s}""".formatted(number, state, state.equals("open") ? "null" : "\"2001-01-01T00:00:01Z\""));
    }
}

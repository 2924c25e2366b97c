package io.promisewatch.dashboard.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import io.promisewatch.dashboard.DashboardProperties;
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
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;

/** A migrated database that each test finds empty, a clock that it sets, and reports to store. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class HistoryFixture {

    static final Instant START = Instant.parse("2026-03-02T10:15:30Z");
    static final DashboardProperties SETTINGS = Settings.of("retention=7d", "max-problems=30");

    volatile Instant now = START;
    private final Clock clock = ((InstantSource) () -> now).withZone(ZoneOffset.UTC);
    private HikariDataSource pool;
    JdbcTemplate jdbc;
    HistoryDatabase database;
    ProblemHistory problems;

    abstract String url(Path folder) throws Exception;

    @BeforeAll
    void migrate(@TempDir Path folder) throws Exception {
        String url = url(folder);
        pool = new HikariDataSource();
        pool.setJdbcUrl(url);
        Flyway.configure().dataSource(pool).load().migrate();
        jdbc = new JdbcTemplate(pool);
        database = replica();
        problems = new ProblemHistory(database, jdbc);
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
        List.of("incident", "sighting", "problem", "run", "application")
                .forEach(table -> jdbc.update("DELETE FROM " + table));
    }

    HistoryDatabase replica() {
        return new HistoryDatabase(jdbc, new JdbcTransactionManager(pool), clock);
    }

    void sweepAfter(Duration time) {
        now = now.plus(time);
        new Retention(database, SETTINGS).sweep();
    }

    void store(InstanceSnapshot report) {
        store(database, report);
    }

    static void store(HistoryDatabase replica, InstanceSnapshot report) {
        replica.write(batch -> {
            SnapshotIngest.apply(report, SETTINGS.retention(), batch);
            return true;
        });
    }

    void storeIncidents(InstanceSnapshot.RunIdentity run, Stream<InstanceSnapshot.IncidentSample> incidents) {
        IncidentSamples.store(run, run.problemId("f"), incidents.toList(), jdbc);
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
                run, now, null, totals, Map.of(ProblemKind.UNHANDLED, arrivals(List.of(sum.count()))), List.of(seen));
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
                new InstanceSnapshot.Description("promise", "java.io.IOException", message, null);
        return new InstanceSnapshot.ProblemReading(
                fingerprint, kind, description, counts, firstIncident, now, now, arrivals(lastMinutes));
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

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
    Database database;
    Problems problems;

    abstract String url(Path folder) throws Exception;

    @BeforeAll
    void migrate(@TempDir Path folder) throws Exception {
        String url = url(folder);
        pool = new HikariDataSource();
        pool.setJdbcUrl(url);
        Flyway.configure().dataSource(pool).load().migrate();
        jdbc = new JdbcTemplate(pool);
        database = replica();
        problems = new Problems(database, jdbc);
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

    Database replica() {
        return new Database(jdbc, new JdbcTransactionManager(pool), clock);
    }

    void sweepAfter(Duration time) {
        now = now.plus(time);
        new Retention(database, SETTINGS).sweep();
    }

    void store(Report report) {
        store(database, report);
    }

    static void store(Database replica, Report report) {
        replica.write(ledger -> {
            Ingest.apply(report, SETTINGS.retention(), ledger);
            return true;
        });
    }

    void storeIncidents(Report.Origin run, Stream<Report.Incident> incidents) {
        Incidents.store(run, run.problemId("f"), incidents.toList(), jdbc);
    }

    Views.Listing list() {
        return problems.list(new Filter(null, null, Set.of(), null, null, Filter.Sort.LAST_SEEN, 100, null));
    }

    List<String> found(Filter filter) {
        return problems.list(filter).problems().stream()
                .map(Views.Problem::fingerprint)
                .toList();
    }

    Views.Problem only() {
        List<Views.Problem> all = list().problems();
        assertThat(all).hasSize(1);
        return all.get(0);
    }

    Views.Detail detail(String fingerprint) {
        return problems.find(run("shop", "", "").problemId(fingerprint), null).orElseThrow();
    }

    static Report.Origin run(String application, String instance, String runId) {
        return new Report.Origin(instance, application, runId, START);
    }

    /** A report whose totals are those of its problems. */
    Report report(Report.Origin run, Report.Problem... seen) {
        Counts sum = Stream.of(seen).map(Report.Problem::counts).reduce(Counts.ZERO, Counts::plus);
        Totals totals = new Totals(sum.count(), 1, 0, Map.of(Kind.UNHANDLED, sum), Map.of());
        return new Report(
                run, now, null, totals, Map.of(Kind.UNHANDLED, arrivals(List.of(sum.count()))), List.of(seen));
    }

    Report.Problem seen(String fingerprint, long count, long handled, long lost) {
        return problem(
                fingerprint, Kind.UNHANDLED, "card declined", new Counts(count, handled, lost), 1, List.of(count));
    }

    Report.Problem problem(
            String fingerprint, Kind kind, String message, Counts counts, long firstIncident, List<Long> lastMinutes) {
        Report.Description description = new Report.Description("promise", "java.io.IOException", message, null);
        return new Report.Problem(
                fingerprint, kind, description, counts, firstIncident, now, now, arrivals(lastMinutes));
    }

    Report.Arrivals arrivals(List<Long> lastMinutes) {
        return new Report.Arrivals(
                now.truncatedTo(ChronoUnit.MINUTES).minusSeconds(60L * (lastMinutes.size() - 1)), 60, lastMinutes);
    }

    Report.Incident incident(int number, String state, boolean full) {
        return new Report.Incident(
                number,
                now.plusMillis(number),
                !state.equals("open"),
                full,
                // Its instance's clock is wrong, and it closed a second after it began.
                """
                {"number": %d, "state": "%s", "time": "2001-01-01T00:00:00Z", "closedAt": %s}""".formatted(number, state, state.equals("open") ? "null" : "\"2001-01-01T00:00:01Z\""));
    }
}

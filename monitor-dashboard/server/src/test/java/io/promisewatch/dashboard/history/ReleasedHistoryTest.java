package io.promisewatch.dashboard.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.zaxxer.hikari.HikariDataSource;
import io.promisewatch.dashboard.database.DatabaseConfiguration;
import io.promisewatch.dashboard.database.DatabaseWatch;
import io.promisewatch.dashboard.database.EncodingSafeJdbc;
import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.Postgres;
import io.promisewatch.dashboard.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import tools.jackson.databind.JsonNode;

/**
 * Opens the H2 file and the PostgreSQL dump that each release wrote. Its answer for each problem lies beside them. When
 * this fails, change the code or add a migration; never change those files.
 */
class ReleasedHistoryTest {

    /** With the columns that order their rows. */
    private static final Map<String, String> FIRST_TABLES = Map.of(
            "application", "name",
            "run", "id",
            "problem", "id",
            "sighting", "run_id, problem_id",
            "incident", "problem_id, run_id, number");

    private static final Map<String, String> SECOND_TABLES =
            Map.of("notification", "id", "notification_channel", "name");

    @TempDir
    Path folder;

    @AutoClose
    private final HikariDataSource pool = new HikariDataSource();

    private EncodingSafeJdbc jdbc;
    private ProblemHistory problems;
    private NotificationQueue notifications;

    @ParameterizedTest
    @ValueSource(strings = {"h2", "postgres"})
    void theFirstFormatOpensWithEveryFieldAsItWas(String database) throws Exception {
        restore(1, database);

        migrateKeeping(List.of(FIRST_TABLES), Instant.parse("2026-12-19T22:35:00Z"));

        assertProblemsAsReleased(1, database, 9);
        assertThat(problems.find("37807f0043160a4a", ChartWindow.covering(Duration.ofDays(30)))
                        .orElseThrow()
                        .problem()
                        .activity())
                .as("days, which the first release did not keep")
                .endsWith(0L, 12L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"h2", "postgres"})
    void theSecondFormatOpensWithEveryFieldItsReleasesAndItsUnsentNotifications(String database) throws Exception {
        restore(2, database);

        migrateKeeping(List.of(FIRST_TABLES, SECOND_TABLES), Instant.parse("2026-12-21T03:07:00Z"));

        assertProblemsAsReleased(2, database, 10);
        List<String> releases = jdbc.query("SELECT * FROM run ORDER BY id", (row, index) -> {
            RunFacts facts = RunFacts.read(row);
            assertKeeps(asJson(facts), Api.JSON.readTree(row.getString("facts")), "facts");
            // Under another name, a known release would pass for the next one, and regress what waits for that.
            assertThat(facts.release()).isEqualTo(row.getString("release_name"));
            return facts.release();
        });
        assertThat(releases).containsExactly("1.4.2 (3f2a9c1)", "1.0.0 (1111111)", "1.0.1 (2222222)");

        NotificationQueue.ChannelClaim unsent = notifications.claim("webhook").orElseThrow();
        assertThat(unsent.entries()).hasSize(9);
        assertThat(unsent.failures()).isEqualTo(7);
        assertThat(unsent.events())
                .as("all but the three whose problems were resolved or ignored meanwhile")
                .extracting(event -> event.problem().id(), NotificationQueue.ProblemEvent::event)
                .containsExactly(
                        tuple("93a3300bc92ef489", "new"),
                        tuple("2d081d4d8f2ca952", "new"),
                        tuple("f2947c07235d797b", "new"),
                        tuple("6e48f21cc5f1618e", "new"),
                        tuple("e0e57492d36a1e51", "regressed"),
                        tuple("e596e8c4537986a7", "regressed"));
    }

    private void restore(int format, String database) throws IOException, SQLException {
        if (database.equals("h2")) {
            Files.write(folder.resolve("history.mv.db"), released(format, "history.mv.db"));
            pool.setJdbcUrl("jdbc:h2:file:" + folder.resolve("history"));
        } else {
            String url = Postgres.shared().create("released" + format);
            Files.write(folder.resolve("dump.sql"), released(format, "history.postgres.sql"));
            // Only psql reads the COPY blocks of a dump.
            Programs.run(
                    folder,
                    List.of(Programs.find("psql"), "-X", "-vON_ERROR_STOP=1", "-fdump.sql", url.replace("jdbc:", "")));
            pool.setJdbcUrl(url);
        }
        DatabaseConfiguration.addRecovery(pool);
        jdbc = new EncodingSafeJdbc(pool);
    }

    /** The clock stands at the time of writing, since some answers go by it. */
    private void migrateKeeping(List<Map<String, String>> tables, Instant written) {
        JsonNode before = rows(tables);
        Flyway.configure().dataSource(pool).load().migrate();
        assertKeeps(rows(tables), before, "");

        Clock clock = Clock.fixed(written, ZoneOffset.UTC);
        JdbcTransactionManager manager = new JdbcTransactionManager(pool);
        DatabaseWatch watch = new DatabaseWatch(jdbc, manager);
        problems = new ProblemHistory(new HistoryDatabase(jdbc, manager, watch, clock), jdbc);
        notifications = new NotificationQueue(watch, jdbc, clock);
    }

    private void assertProblemsAsReleased(int format, String database, int count) throws IOException {
        JsonNode expected = Api.JSON.readTree(released(format, "problems." + database + ".json"));
        assertThat(expected).hasSize(count);
        expected.forEachEntry((id, problem) ->
                assertKeeps(asJson(problems.find(id, ChartWindow.DAY).orElseThrow()), problem, id));
    }

    private JsonNode rows(List<Map<String, String>> tables) {
        Map<String, Object> rows = new HashMap<>();
        for (Map<String, String> ofFormat : tables) {
            ofFormat.forEach((table, order) ->
                    rows.put(table, jdbc.queryForList("SELECT * FROM " + table + " ORDER BY " + order)));
        }
        return asJson(rows);
    }

    /** An object may have gained fields; nothing else may differ. */
    private static void assertKeeps(JsonNode now, JsonNode released, String path) {
        if (released.isObject()) {
            released.forEachEntry((name, value) -> assertKeeps(now.path(name), value, path + '/' + name));
        } else if (released.isArray()) {
            assertThat(now).as(path).hasSameSizeAs(released);
            for (int i = 0; i < released.size(); i++) {
                assertKeeps(now.get(i), released.get(i), path + '/' + i);
            }
        } else {
            assertThat((Object) now).as(path).isEqualTo(released);
        }
    }

    /** By way of text, so that a number has the type that it has in a file. */
    private static JsonNode asJson(Object value) {
        return Api.JSON.readTree(Api.JSON.writeValueAsString(value));
    }

    private static byte[] released(int format, String name) throws IOException {
        return new ClassPathResource("released/" + format + "/" + name).getContentAsByteArray();
    }
}

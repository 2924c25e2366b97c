package io.promisewatch.dashboard.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import io.promisewatch.dashboard.database.DatabaseConfiguration;
import io.promisewatch.dashboard.database.DatabaseWatch;
import io.promisewatch.dashboard.database.EncodingSafeJdbc;
import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.Postgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import tools.jackson.databind.JsonNode;

/**
 * Opens the H2 file and the PostgreSQL dump that the first release wrote. Its answer for each problem lies beside them.
 * When this fails, change the code or add a migration; never change those files.
 */
class ReleasedHistoryTest {

    private static final Clock WHEN_WRITTEN = Clock.fixed(Instant.parse("2026-12-19T22:35:00Z"), ZoneOffset.UTC);
    private static final Map<String, String> ORDER_OF_ROWS = Map.of(
            "application", "name",
            "run", "id",
            "problem", "id",
            "sighting", "run_id, problem_id",
            "incident", "problem_id, run_id, number");

    @Test
    void theReleasedH2FileOpensWithEveryFieldAsItWas(@TempDir Path folder) throws IOException {
        Files.write(folder.resolve("history.mv.db"), released("history.mv.db").getContentAsByteArray());

        assertOpensWhole("jdbc:h2:file:" + folder.resolve("history"), "problems.h2.json");
    }

    @Test
    void theReleasedPostgresDumpOpensWithEveryFieldAsItWas() throws Exception {
        String url = Postgres.shared().create("released");
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            // Lines with a backslash are commands for psql.
            statement.execute(
                    released("history.postgres.sql").getContentAsString(UTF_8).replaceAll("(?m)^\\\\.*", ""));
        }

        assertOpensWhole(url, "problems.postgres.json");
    }

    private static void assertOpensWhole(String url, String answers) throws IOException {
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(url);

            DatabaseConfiguration.addRecovery(pool);
            EncodingSafeJdbc jdbc = new EncodingSafeJdbc(pool);
            JdbcTransactionManager manager = new JdbcTransactionManager(pool);
            JsonNode before = rows(jdbc);

            Flyway.configure().dataSource(pool).load().migrate();

            assertKeeps(rows(jdbc), before, "");
            ProblemHistory history = new ProblemHistory(
                    new HistoryDatabase(jdbc, manager, new DatabaseWatch(jdbc, manager), WHEN_WRITTEN), jdbc);
            JsonNode expected = Api.JSON.readTree(released(answers).getContentAsByteArray());
            assertThat(expected).hasSize(9);
            assertThat(history.find("37807f0043160a4a", ChartWindow.covering(Duration.ofDays(30)))
                            .orElseThrow()
                            .problem()
                            .activity())
                    .as("days, which the first release did not keep")
                    .endsWith(0L, 12L);
            expected.forEachEntry((id, problem) -> assertKeeps(
                    Api.JSON.readTree(Api.JSON.writeValueAsString(
                            history.find(id, ChartWindow.DAY).orElseThrow())),
                    problem,
                    id));
        }
    }

    private static JsonNode rows(JdbcTemplate jdbc) {
        Map<String, Object> tables = new HashMap<>();
        ORDER_OF_ROWS.forEach((table, order) ->
                tables.put(table, jdbc.queryForList("SELECT * FROM " + table + " ORDER BY " + order)));
        return Api.JSON.valueToTree(tables);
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

    private static ClassPathResource released(String name) {
        return new ClassPathResource("released/" + name);
    }
}

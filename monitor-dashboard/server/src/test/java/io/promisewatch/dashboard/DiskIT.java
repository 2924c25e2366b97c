package io.promisewatch.dashboard;

import static io.promisewatch.dashboard.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.Daemon;
import io.promisewatch.dashboard.testing.Programs;
import io.promisewatch.dashboard.testing.SimulatedFleet;
import io.promisewatch.dashboard.testing.SimulatedInstance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import tools.jackson.databind.JsonNode;

/** The jar on its H2 file, when that file has aged before a crash, and when it cannot grow. */
class DiskIT {

    private static final String FILE = "promisewatch-data/history.mv.db";

    @TempDir
    private Path folder;

    @AutoClose
    private final SimulatedFleet fleet = new SimulatedFleet();

    private final SimulatedInstance instance = new SimulatedInstance("shop");
    private final List<String> polling = new ArrayList<>(List.of(
            "--promisewatch.dashboard.poll-interval=100ms",
            "--promisewatch.dashboard.instances[0].url=" + fleet.add("shop", instance)));

    DiskIT() throws IOException {
        Random random = new Random(1);
        instance.fail("triaged", 1);
        instance.beforeList(
                () -> random.ints(random.nextInt(20), 0, 40).forEach(problem -> instance.fail("f" + problem, 1)));
    }

    /** A frozen process's file is what a crash at that moment would leave. The long form is {@code CrashCheck}. */
    @Test
    void aTriageSurvivesACrashThatH2ByItselfWouldUndo(@TempDir Path crashed) throws Exception {
        // H2 normally waits 45 seconds before it reuses space, and until then the fault does not show.
        polling.add("--spring.datasource.url=jdbc:h2:file:./promisewatch-data/history;RETENTION_TIME=100");
        Files.createDirectories(crashed.resolve(FILE).getParent());
        String id;
        JsonNode acknowledged;
        try (Daemon service = Daemon.service(folder, Daemon.QUICK_START, polling)) {
            Api api = new Api(service.port()).signIn(Api.PASSWORD);
            eventually(() -> assertThat(api.get("/api/problems?q=triaged").get("problems"))
                    .hasSize(1));
            id = api.get("/api/problems?q=triaged").at("/problems/0/id").asString();
            int attempt = 0;
            do {
                assertThat(++attempt)
                        .as("triages until H2 alone would lose one")
                        .isLessThan(2000);
                String status = attempt % 2 == 0 ? "resolved" : "ignored";
                assertThat(api.triage(id, "{\"status\": \"" + status + "\"}").statusCode())
                        .isEqualTo(204);
                acknowledged = api.get("/api/problems/" + id).get("statusChanged");
                Programs.run(folder, List.of("sh", "-c", "kill -STOP " + service.pid()));
                Files.copy(folder.resolve(FILE), crashed.resolve(FILE), StandardCopyOption.REPLACE_EXISTING);
                Programs.run(folder, List.of("sh", "-c", "kill -CONT " + service.pid()));
            } while (Instant.parse(acknowledged.asString()).equals(asH2AloneReadsIt(crashed, id)));
        }

        try (Daemon restarted = Daemon.service(crashed, Daemon.QUICK_START, List.of())) {
            assertThat(new Api(restarted.port())
                            .signIn(Api.PASSWORD)
                            .get("/api/problems/" + id)
                            .get("statusChanged"))
                    .isEqualTo(acknowledged);
        }
    }

    private Instant asH2AloneReadsIt(Path crashed, String id) throws IOException {
        Files.copy(crashed.resolve(FILE), folder.resolve("copy.mv.db"), StandardCopyOption.REPLACE_EXISTING);
        return new JdbcTemplate(new DriverManagerDataSource("jdbc:h2:file:" + folder.resolve("copy")))
                .queryForObject("SELECT MAX(status_changed) FROM problem WHERE id = ?", Instant.class, id);
    }

    @Test
    void aFullDiskIsReportedOnceAndTheServiceCatchesUpByItself() throws Exception {
        String prlimit = Programs.find("prlimit");
        try (Daemon service = Daemon.service(folder, Daemon.QUICK_START, polling)) {
            Api api = new Api(service.port()).signIn(Api.PASSWORD);
            eventually(() -> assertThat(folder.resolve(FILE).toFile().length()).isGreaterThan(1_000_000));
            int startUp = service.log().length();

            Programs.run(
                    folder,
                    List.of(prlimit, "--pid", service.pid(), "--fsize=" + Files.size(folder.resolve(FILE)) + ":"));
            eventually(() ->
                    assertThat(api.send("GET", "/actuator/health", "").body()).contains("DOWN"));
            assertThat(api.send("GET", "/api/problems", "").body()).contains("\"database\":\"down\"", "no room");
            int polls = instance.requests().size();
            eventually(() -> assertThat(instance.requests()).hasSizeGreaterThan(polls + 20));

            instance.beforeList(() -> {});
            Programs.run(folder, List.of(prlimit, "--pid", service.pid(), "--fsize=unlimited:"));
            eventually(() -> assertThat(
                            api.get("/api/problems").at("/totals/incidents").asLong())
                    .isEqualTo(instance.incidents()));
            assertThat(api.get("/actuator/health").get("status").asString()).isEqualTo("UP");
            assertThat(service.log().substring(startUp).lines())
                    .hasSizeLessThan(10)
                    .filteredOn(line -> line.contains("The database is"))
                    .satisfiesExactly(
                            line -> assertThat(line).contains("down: the disk has no room"),
                            line -> assertThat(line).contains("up again"));
        }
    }
}

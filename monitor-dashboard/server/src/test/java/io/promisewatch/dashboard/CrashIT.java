package io.promisewatch.dashboard;

import static io.promisewatch.dashboard.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.Daemon;
import io.promisewatch.dashboard.testing.Postgres;
import io.promisewatch.dashboard.testing.SimulatedFleet;
import io.promisewatch.dashboard.testing.SimulatedInstance;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The jar under {@code kill -9}, while every poll of every instance brings new incidents. */
class CrashIT {

    private static final int INSTANCES = 8;
    private static final int PROBLEMS = 10;

    @TempDir
    private Path folder;

    private final List<SimulatedInstance> instances = new ArrayList<>();
    private final List<String> settings = new ArrayList<>(List.of("--promisewatch.dashboard.poll-interval=100ms"));
    private final List<Daemon> started = new ArrayList<>();
    private SimulatedFleet fleet;

    @BeforeEach
    void startFleet() throws IOException {
        fleet = new SimulatedFleet();
        for (int i = 0; i < INSTANCES; i++) {
            SimulatedInstance instance = new SimulatedInstance("shop");
            instance.beforeList(() -> IntStream.range(0, PROBLEMS).forEach(problem -> instance.fail("f" + problem, 1)));
            instances.add(instance);
            settings.add("--promisewatch.dashboard.instances[" + i + "].url=" + fleet.add("i" + i, instance));
        }
    }

    @AfterEach
    void stop() {
        started.forEach(Daemon::kill);
        fleet.close();
    }

    @Test
    void theDefaultH2FileLosesAndDoublesNothing() throws Exception {
        survivesKills();

        assertThat(folder.resolve("promisewatch-data/history.mv.db")).exists();
    }

    @Test
    void postgresLosesAndDoublesNothing() throws Exception {
        settings.add("--spring.datasource.url=" + Postgres.shared().create("killed"));

        survivesKills();
    }

    @Test
    void twoReplicasOnOnePostgresCountEachIncidentOnceThoughOneIsKilled() throws Exception {
        settings.add("--spring.datasource.url=" + Postgres.shared().create("replicas"));
        Daemon first = start();
        Daemon second = start();
        Api survivor = signIn(second);
        Api victim = signIn(first);
        awaitMorePolls(survivor);
        String id = resolveOne(victim);

        first.kill();
        awaitMorePolls(survivor);

        assertExactOnceQuiet(survivor);
        assertThat(survivor.get("/api/problems/" + id).get("status").asString()).isEqualTo("regressed");
        assertThat(first.log() + second.log()).doesNotContain("ERROR");
    }

    private void survivesKills() throws IOException {
        Daemon service = start();
        awaitMorePolls(signIn(service));
        service.kill();

        service = start();
        Api api = signIn(service);
        awaitMorePolls(api);
        assertExactOnceQuiet(api);
        String id = resolveOne(api);
        service.kill();

        // With the instances gone, all that the service knows now comes from its database.
        fleet.close();
        Api recovered = signIn(start());
        assertExactOnceQuiet(recovered);
        JsonNode problem = recovered.get("/api/problems/" + id);
        assertThat(problem.get("status").asString()).isEqualTo("resolved");
        assertThat(problem.get("incidents")).isNotEmpty();
        eventually(() -> assertThat(recovered.get("/api/instances").get("instances"))
                .extracting(
                        instance -> instance.get("status").asString(),
                        instance -> instance.get("application").asString())
                .containsOnly(tuple("down", "shop")));
    }

    private Daemon start() throws IOException {
        Daemon service = Daemon.service(folder, Daemon.QUICK_START, settings);
        started.add(service);
        return service;
    }

    private static Api signIn(Daemon service) {
        return new Api(service.port()).signIn(Api.PASSWORD);
    }

    private static String resolveOne(Api api) {
        String id = api.get("/api/problems").at("/problems/0/id").asString();
        assertThat(api.triage(id, "{\"status\": \"resolved\"}").statusCode()).isEqualTo(204);
        return id;
    }

    private long incidents() {
        return instances.stream().mapToLong(SimulatedInstance::incidents).sum();
    }

    private void awaitMorePolls(Api api) {
        long target = incidents() + 5 * INSTANCES * PROBLEMS;
        eventually(() -> assertThat(
                        api.get("/api/problems").at("/totals/incidents").asLong())
                .isGreaterThan(target));
    }

    private void assertExactOnceQuiet(Api api) {
        instances.forEach(instance -> instance.beforeList(() -> {}));
        long expected = incidents();
        eventually(() -> assertThat(
                        api.get("/api/problems").at("/totals/incidents").asLong())
                .isGreaterThanOrEqualTo(expected));

        JsonNode list = api.get("/api/problems");
        assertThat(list.at("/totals/incidents").asLong()).isEqualTo(expected);
        assertThat(list.at("/timeline/counts/unhandled")
                        .valueStream()
                        .mapToLong(JsonNode::asLong)
                        .sum())
                .isEqualTo(expected);
        assertThat(list.get("problems"))
                .hasSize(PROBLEMS)
                .extracting(
                        problem -> problem.get("count").asLong(),
                        problem -> problem.get("instances").asInt())
                .containsOnly(tuple(expected / PROBLEMS, INSTANCES));
    }
}

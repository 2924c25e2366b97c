package io.promisewatch.dashboard;

import static io.promisewatch.dashboard.testing.SimulatedFleet.reply;
import static io.promisewatch.dashboard.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.Programs;
import io.promisewatch.dashboard.testing.SimulatedFleet;
import io.promisewatch.dashboard.testing.SimulatedInstance;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** The service with Spring Cloud's real Eureka and Consul clients, against registries on loopback. */
class RegistryTest {

    @AutoClose
    private final SimulatedFleet fleet = new SimulatedFleet();

    private final List<String> writes = new CopyOnWriteArrayList<>();
    private volatile boolean registryIsDown;

    RegistryTest() throws IOException {}

    @Test
    void underEurekaItFindsAContextPathAndDoesNotRegister() {
        fleet.add("context", new SimulatedInstance("shop"));
        String eureka = registry("eureka", path -> """
                {"applications": {"versions__delta": "1", "apps__hashcode": "UP_1_", "application": [{"name": "SHOP", "instance": [{
                  "instanceId": "shop-1", "hostName": "127.0.0.1", "ipAddr": "127.0.0.1", "app": "SHOP", "vipAddress": "shop", "status": "UP",
                  "port": {"$": %d, "@enabled": "true"}, "securePort": {"$": 443, "@enabled": "false"},
                  "dataCenterInfo": {"@class": "com.netflix.appinfo.InstanceInfo$DefaultDataCenterInfo", "name": "MyOwn"},
                  "healthCheckUrl": "%s/actuator/health"}]}]}}""".formatted(fleet.port(), fleet.url("context")));

        try (ConfigurableApplicationContext service =
                start("--eureka.client.enabled=true", "--eureka.client.service-url.defaultZone=" + eureka)) {
            assertPollsOnly(service, fleet.url("context") + "/actuator");
        }
        assertThat(writes).isEmpty();
    }

    @Test
    void underConsulItStartsWhileThatIsDownAndThenFindsTheManagementService() {
        fleet.add("actuator", new SimulatedInstance("shop"));
        int closed = Programs.freePort();
        registry("v1", path -> {
            String name = path.substring(path.lastIndexOf('/') + 1);
            return name.equals("services")
                    ? "{\"consul\": [], \"shop\": [], \"shop-management\": []}"
                    : """
                    [{"Node": {"Address": "127.0.0.1"}, "Checks": [],
                      "Service": {"ID": "%s", "Service": "%s", "Address": "127.0.0.1", "Port": %d, "Tags": [], "Meta": {}}}]""".formatted(
                                    name.replace("shop", "shop-1"),
                                    name,
                                    name.equals("shop-management") ? fleet.port() : closed);
        });
        registryIsDown = true;

        try (ConfigurableApplicationContext service = start(
                "--spring.cloud.consul.enabled=true",
                "--spring.cloud.consul.host=127.0.0.1",
                "--spring.cloud.consul.port=" + fleet.port())) {
            assertThat(api(service).get("/actuator/health").get("status").asString())
                    .isEqualTo("UP");
            registryIsDown = false;
            assertPollsOnly(service, fleet.url("actuator"));
        }
        assertThat(writes).isEmpty();
    }

    private String registry(String name, UnaryOperator<String> answers) {
        return fleet.add(name, exchange -> {
            if (!exchange.getRequestMethod().equals("GET")) {
                writes.add(exchange.getRequestURI().toString());
            }
            exchange.getResponseHeaders().add("Content-Type", "application/json");
            reply(
                    exchange,
                    registryIsDown ? 503 : 200,
                    registryIsDown ? "" : answers.apply(exchange.getRequestURI().getPath()));
        });
    }

    private static ConfigurableApplicationContext start(String... registry) {
        return new SpringApplicationBuilder(DashboardApplication.class)
                .run(Stream.concat(
                                Stream.of(registry),
                                Stream.of(
                                        "--server.port=0",
                                        "--spring.datasource.url=jdbc:h2:mem:" + UUID.randomUUID(),
                                        "--spring.security.user.password=" + Api.PASSWORD,
                                        "--promisewatch.dashboard.poll-interval=200ms"))
                        .toArray(String[]::new));
    }

    private static Api api(ConfigurableApplicationContext service) {
        return new Api(service.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
    }

    private static void assertPollsOnly(ConfigurableApplicationContext service, String url) {
        Api api = api(service).signIn(Api.PASSWORD);
        eventually(() -> assertThat(api.get("/api/instances").get("instances"))
                .extracting(
                        instance -> instance.get("url").asString(),
                        instance -> instance.get("status").asString())
                .containsExactly(tuple(url, "up")));
    }
}

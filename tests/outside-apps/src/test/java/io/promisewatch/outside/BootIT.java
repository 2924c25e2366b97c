package io.promisewatch.outside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.promisewatch.support.Jdk;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each row is one launch, so the settings and JDKs are spread over the rows rather than crossed. */
class BootIT {
    private static final String SOURCE = "boot/src/outside/Receipts.java";
    private static final String WEB = """
            --server.address=127.0.0.1 --server.port=0 --spring.security.user.password={noop}secret
            --management.endpoints.web.exposure.include=promises,promisesui,prometheus,health
            --management.health.promises.enabled=true --management.endpoint.health.show-details=always
            """;
    private static final String LAZY = "--spring.main.lazy-initialization=true";
    private static final String APART = "--management.server.port=0 --management.server.address=127.0.0.1";

    /** The Prometheus client of Boot 3.2 ends the labels with a comma. */
    private static final String UNHANDLED = "promise_incidents_total\\{kind=\"unhandled\",?} ";

    private final Client user = new Client("user:secret");

    @ParameterizedTest
    @CsvSource({
        "boot4-mvc-secured, V25, " + APART,
        "boot4-mvc-secured, V17, " + LAZY,
        "boot4-webflux, V25, " + APART + " " + LAZY,
        "boot4-webflux-secured, V17, --spring.reactor.context-propagation=auto",
        "boot3-mvc-secured, V17, " + APART + " " + LAZY,
        "boot3-webflux-secured, V25, " + APART,
        "boot32-mvc, V17, " + LAZY,
        "boot33-webflux, V17, " + APART,
        "boot34-mvc, V17, " + APART,
        "boot40-mvc, V25, " + LAZY
    })
    void aDroppedFailureReachesTheLogTheEndpointTheMetersAndHealth(String name, Jdk jdk, String settings)
            throws Exception {
        try (App app = App.boot(name, jdk, Map.of(), WEB + settings)) {
            String actuator = actuator(app);
            String shop = shop(app);
            assertThat(user.get(shop + "/orders/7")).isEqualTo("order 7");
            assertThat(user.get(actuator + "/prometheus")).containsPattern(UNHANDLED + "0.0");

            // No incident, though MVC without Reactor takes the outcome with whenComplete.
            assertThat(user.get(shop + "/missing")).isEqualTo("no such order");
            user.get(shop + "/orders/7/receipt");
            app.awaitLog("(?s)context: GET /orders/\\{id}/receipt.*from execution context.*?\\n");
            JsonNode problems = user.json(actuator + "/promises").get("problems");
            String problem = actuator + "/promises/" + problems.at("/0/id").asText();

            assertThat(app.log()).containsSubsequence(report());
            assertThat(problems).hasSize(1);
            assertThat(user.json(problem).at("/incidents/0/site").asText()).endsWith(App.line(SOURCE, "thrown"));
            assertThat(user.get(actuator + "/prometheus")).containsPattern(UNHANDLED + "1.0");
            assertThat(user.get(actuator + "/promisesui")).contains("promisesui/app.js");
            assertThat(user.send("GET", actuator + "/promisesui").headers().allValues("Content-Security-Policy"))
                    .singleElement()
                    .asString()
                    .startsWith("default-src 'self';");
            assertThat(user.get(actuator + "/promisesui/app.js")).contains("import");
            assertThat(user.send("GET", actuator + "/promises?limit=0").body()).contains("from 1 to 1000");
            JsonNode health = user.json(actuator + "/health");
            assertThat(health.at("/status").asText()).isEqualTo("UP");
            assertThat(health.at("/components/promises/status").asText()).isEqualTo("DEGRADED");

            if (name.endsWith("secured")) {
                securityGuardsThePageAndItsTokenAllowsAWrite(actuator, problem);
            }
            if (name.endsWith("mvc-secured")) {
                assertThat(user.get(shop + "/user")).as("who a handler runs as").isEqualTo("user");
            }

            user.get(shop + "/orders/8/receipt");
            app.terminate();
            assertThat(app.log())
                    .containsSubsequence(
                            "Potentially unhandled rejection [2]", App.line(SOURCE, "attached"), "Lost rejection [2]");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "boot4-no-web, V17, " + LAZY,
        "boot3-no-web, V25, --spring.main.banner-mode=off",
        "boot32-mvc, V17, --spring.main.web-application-type=none " + LAZY
    })
    void withNoWebStackTheJvmEndsByItselfAndReportsWhatWasInItsGracePeriod(String name, Jdk jdk, String settings)
            throws Exception {
        try (App app = App.boot(name, jdk, Map.of("PROMISEWATCH_MONITOR_GRACE", "PT1H"), settings)) {
            assertThat(app.awaitExit()).as(app.log()).isZero();
            assertThat(app.log())
                    .contains("PromiseWatch reports to the log and the meters", "listener heard of 1")
                    .containsSubsequence(report())
                    .containsPattern("ERROR .* io.promisewatch +: Lost rejection \\[1]");
        }
    }

    @Test
    void theEndpointAnswersAllThroughAMillionRejectionsInASmallHeapAndTheCountIsExact() throws Exception {
        try (App app = App.boot("boot4-webflux", Jdk.V17, Map.of(), WEB)) {
            String actuator = actuator(app);
            List<Long> counts = new CopyOnWriteArrayList<>();
            user.get(actuator + "/promises");
            user.get(shop(app) + "/storm?threads=8&each=125000");

            await().atMost(App.PATIENCE).pollInterval(Duration.ofMillis(20)).until(() -> {
                long count = user.json(actuator + "/promises")
                        .at("/totals/incidents")
                        .asLong();
                counts.add(count);
                return count >= 1_000_000;
            });

            assertThat(counts).isSorted().hasSizeGreaterThan(1).endsWith(1_000_000L);
            assertThat(user.get(actuator + "/prometheus"))
                    .contains("promise_incidents_total{kind=\"unhandled\"} 1000000.0");
            assertThat(app.log().lines()).hasSizeLessThan(500);
        }
    }

    private void securityGuardsThePageAndItsTokenAllowsAWrite(String actuator, String problem) throws Exception {
        for (String path : List.of("/promises", "/promisesui", "/promisesui/config.json")) {
            assertThat(new Client("").send("GET", actuator + path).statusCode())
                    .as(path)
                    .isIn(302, 401);
        }
        assertThat(user.send("DELETE", problem).statusCode()).isIn(401, 403);

        JsonNode csrf = user.json(actuator + "/promisesui/config.json").get("csrf");
        assertThat(user.send(
                                "DELETE",
                                problem,
                                csrf.get("header").asText(),
                                csrf.get("token").asText())
                        .statusCode())
                .isEqualTo(204);
    }

    private static String actuator(App app) throws IOException {
        return app.awaitLog("PromiseWatch's page is at (http://127.0.0.1:\\d+/actuator)/promisesui");
    }

    private static String shop(App app) throws IOException {
        return "http://127.0.0.1:" + app.awaitLog("started on port (\\d+)");
    }

    private static List<String> report() throws IOException {
        return List.of(
                "WARN",
                "Potentially unhandled rejection [1] java.io.IOException: mail server down",
                App.line(SOURCE, "thrown"),
                "from execution context",
                App.line(SOURCE, "attached"));
    }
}

package io.promisewatch.dashboard;

import static io.promisewatch.dashboard.testing.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.Daemon;
import io.promisewatch.dashboard.testing.Programs;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Two real shops, the service on PostgreSQL, and Prometheus. The tests share them, and the last restarts a shop. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class TopologyIT {

    private static final String FIRST = "shop-1:8080";
    private static final String SECOND = "shop-2:8080";
    private static final String RECEIPT = "/bugs/dropped-receipt";

    private Topology topology;
    private Daemon secondShop;
    private Api first;
    private Api second;
    private Api dashboard;
    private Api prometheus;

    @BeforeAll
    void start(@TempDir Path folder) throws Exception {
        topology = new Topology(folder);
        Daemon firstShop = topology.start(FIRST);
        secondShop = topology.start(SECOND);
        topology.startPrometheus();
        Daemon service = topology.start("dashboard:8090");
        first = new Api(firstShop.port());
        second = new Api(secondShop.port());
        List.of(RECEIPT, RECEIPT, "/bugs/stuck", "/bugs/lost", "/bugs/dropped-async")
                .forEach(path -> click(first, path));
        click(second, RECEIPT);

        String generated = service.awaitInLog(Pattern.compile("generated security password: (\\S+)"));
        dashboard = new Api(service.port()).signIn(generated);
        prometheus = topology.api("prometheus:9090");
    }

    @AfterAll
    void stop() {
        if (topology != null) {
            topology.close();
        }
    }

    @Test
    void oneBugOnBothShopsIsOneProblemWithTheShopsOwnTraces() {
        eventually(() -> assertThat(receipt().get("incidents")).hasSize(3));
        JsonNode problem = receipt();
        JsonNode original =
                second.get("/actuator/promises/" + problem.get("fingerprint").asString());

        assertThat(problem.get("application").asString()).isEqualTo("shop");
        assertThat(problem.get("seenOn"))
                .extracting(
                        seen -> seen.get("instance").asString(),
                        seen -> seen.get("count").asInt())
                .containsExactly(tuple(url(FIRST), 2), tuple(url(SECOND), 1));
        assertThat(List.of("kind", "source", "exception", "site", "droppedAt"))
                .allSatisfy(field -> assertThat(problem.get(field)).isNotNull().isEqualTo(original.get(field)));
        assertThat(problem.get("incidents"))
                .filteredOn(incident -> incident.get("instance").asString().equals(url(SECOND)))
                .singleElement()
                .satisfies(incident -> assertThat(evidence(incident)).isEqualTo(evidence(original.at("/incidents/0"))));
    }

    @Test
    void theServiceHasEveryFieldOfTheEndpointAndTheSumOfItsTotals() {
        eventually(() -> {
            JsonNode fleet = dashboard.get("/api/problems?application=shop");
            JsonNode one = first.get("/actuator/promises");
            JsonNode other = second.get("/actuator/promises");

            assertThat(fleet.at("/totals/kinds/stuck/open").asInt()).isEqualTo(1);
            for (String total : List.of("/totals/rejections", "/totals/incidents", "/totals/open", "/totals/lost")) {
                assertThat(fleet.at(total).asLong())
                        .as(total)
                        .isEqualTo(one.at(total).asLong() + other.at(total).asLong());
            }
            for (String part : List.of("", "/instance", "/totals", "/totals/dropped", "/timeline", "/problems/0")) {
                assertThat(fleet.at(part).propertyNames())
                        .as(part)
                        .containsAll(one.at(part).propertyNames());
            }
        });
    }

    @Test
    void theShopRunsUnderTheAgent() {
        eventually(
                () -> assertThat(dashboard.get("/api/problems?application=shop").findValuesAsString("source"))
                        .contains("future"));
    }

    @Test
    void theJobWithOnlyTheAgentPushesAllThatItLostBeforeItEnds() throws IOException {
        topology.start("job");

        eventually(() -> assertThat(dashboard
                        .get("/api/problems?application=nightly-export")
                        .get("problems"))
                .extracting(
                        problem -> problem.get("lost").asInt(),
                        problem -> problem.get("lastRelease").asString(),
                        problem -> problem.get("droppedAt").asString())
                .containsExactly(tuple(25, "1.0.0", "export.NightlyExport.main(NightlyExport.java:17)")));
        assertThat(dashboard.get("/api/instances").get("instances"))
                .extracting(
                        instance -> instance.get("status").asString(),
                        instance -> instance.get("agent").asString())
                .contains(tuple("ended", "on"));
    }

    @Test
    void aLostPromiseFiresAnAlertInPrometheus() {
        eventually(() -> assertThat(query("ALERTS{alertstate='firing'}"))
                .extracting(
                        alert -> alert.at("/metric/alertname").asString(),
                        alert -> alert.at("/metric/instance").asString())
                .contains(tuple("PromiseLost", topology.local(FIRST))));
    }

    @Test
    void everyMeterThatARuleReadsIsScraped() {
        eventually(() -> assertThat(query("up == 1")).hasSize(2));
        String rules = String.join(" ", prometheus.get("/api/v1/rules").findValuesAsString("query"));

        assertThat(Pattern.compile("(promise|process)_\\w+(\\{.*?})?")
                        .matcher(rules)
                        .results())
                .isNotEmpty()
                .allSatisfy(selector ->
                        assertThat(query(selector.group())).as(selector.group()).isNotEmpty());
    }

    @Test
    void everyQueryOfTheGrafanaBoardReturnsData() {
        JsonNode board = Api.JSON.readTree(Programs.ROOT.resolve("deploy/grafana/boards/promisewatch.json"));
        List<String> variables = board.at("/templating/list").findValuesAsString("query").stream()
                .filter(query -> query.startsWith("label_values"))
                .map(query -> query.replaceFirst("label_values\\((.*), (\\w+)\\)", "count by ($2) ($1)"))
                .toList();
        List<String> panels = board.findValuesAsString("expr");
        assertThat(variables).hasSize(2);
        assertThat(panels).hasSizeGreaterThanOrEqualTo(board.get("panels").size());

        eventually(() -> {
            // Durations show only while named promises settle.
            click(first, "/checkout");
            assertThat(variables).allSatisfy(this::assertHasData);
            assertThat(panels).allSatisfy(this::assertHasData);
        });
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void countsOutliveAShopThatIsKilledAndOneThatForgets() throws IOException {
        eventually(() -> assertThat(receipt().get("count").asInt()).isEqualTo(3));
        String forget = "/actuator/promises/" + receipt().get("fingerprint").asString();
        assertThat(first.send("DELETE", forget, "").statusCode()).isEqualTo(204);
        click(first, RECEIPT);
        secondShop.kill();
        click(new Api(topology.start(SECOND).port()), RECEIPT);

        eventually(() -> assertThat(receipt().get("seenOn"))
                .extracting(seen -> seen.get("count").asInt())
                .containsExactly(3, 2));
        assertThat(receipt().get("count").asInt()).isEqualTo(5);
        assertThat(receipt().get("instances").asInt()).isEqualTo(2);
    }

    private void assertHasData(String template) {
        String expression = template.replace("$job", ".*")
                .replace("$instance", ".*")
                .replace("$__range", "30m")
                .replace("$__rate_interval", "20s");
        assertThat(query(expression))
                .as(expression)
                .isNotEmpty()
                .noneMatch(series -> series.at("/value/1").asString().equals("NaN"));
    }

    private JsonNode query(String expression) {
        return prometheus
                .get("/api/v1/query?query=" + URLEncoder.encode(expression, UTF_8))
                .at("/data/result");
    }

    private JsonNode receipt() {
        JsonNode found = dashboard
                .get("/api/problems?kind=unhandled&q=refused+the+receipt")
                .get("problems");
        assertThat(found).hasSize(1);
        return dashboard.get("/api/problems/" + found.at("/0/id").asString());
    }

    private String url(String address) {
        return topology.local("http://" + address + "/actuator");
    }

    /** An incident without what the service adds and what changes with time. */
    private static JsonNode evidence(JsonNode incident) {
        return ((ObjectNode) incident.deepCopy())
                .without(List.of("problemId", "instance", "version", "commit", "state", "closedAt"));
    }

    private static void click(Api shop, String path) {
        assertThat(shop.send("POST", path, "").statusCode()).as(path).isEqualTo(200);
    }
}

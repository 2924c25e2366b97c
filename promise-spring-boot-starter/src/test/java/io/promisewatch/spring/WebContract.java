package io.promisewatch.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.util.StringUtils;
import reactor.core.publisher.Hooks;

/** What holds on both web stacks. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class WebContract {
    private final WebApplicationType type;
    private Server server;

    WebContract(WebApplicationType type) {
        this.type = type;
    }

    @BeforeAll
    void start() {
        server = Server.start(
                type,
                Server.EXPOSED,
                "spring.application.name=orders",
                "spring.jackson.property-naming-strategy=SNAKE_CASE",
                "management.endpoints.jackson.isolated-object-mapper=false",
                "spring.reactor.context-propagation=auto",
                "promisewatch.traces=full",
                "promisewatch.trace-url=https://tracing.example/{traceId}",
                "promisewatch.monitor.mdc-keys=tenant");
    }

    @AfterAll
    void stop() {
        server.close();
        Hooks.disableAutomaticContextPropagation();
    }

    @BeforeEach
    void forgetProblems() {
        server.monitor().flush();
        server.monitor()
                .overview()
                .problems()
                .forEach(problem -> server.monitor().forget(problem.id()));
    }

    @Test
    void aControllerMayReturnAPromise() throws Exception {
        assertThat(server.get("/orders/7").body()).isEqualTo("{\"id\":\"7\"}");
    }

    @Test
    void aControllersRejectionGoesToItsExceptionHandlerAndMakesNoIncident() throws Exception {
        HttpResponse<String> response = server.get("/orders/none");
        server.monitor().flush();

        assertThat(response.statusCode()).isEqualTo(410);
        assertThat(response.body()).isEqualTo("no such order");
        assertThat(server.monitor().overview().problems()).isEmpty();
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void anIncidentAndItsLogLineHaveTheRouteTheTraceIdAndOnlyTheAllowedMdc(CapturedOutput log) throws Exception {
        String traceId = server.get("/orders/7/receipt").body();
        JsonNode incident = onlyProblem().at("/incidents/0");

        assertThat(traceId).matches("[0-9a-f]{32}");
        assertThat(incident.get("request").toString())
                .isEqualTo("{\"method\":\"GET\",\"route\":\"/orders/{id}/receipt\"}");
        assertThat(incident.get("traceId").asText()).isEqualTo(traceId);
        assertThat(incident.get("mdc").toString()).isEqualTo("{\"tenant\":\"acme\"}");
        assertThat(log.getOut())
                .containsPattern("WARN .* io.promisewatch +: Potentially unhandled rejection")
                .contains("context: GET /orders/{id}/receipt traceId=" + traceId + " tenant=acme")
                .doesNotContain("hunter2");
    }

    @Test
    void aFailureThatAHandlerDropsLaterStillKnowsItsRequest() throws Exception {
        server.send("POST", "/orders/7/notes", "x".repeat(200_000));

        assertThat(onlyProblem().at("/incidents/0/request/route").asText()).isEqualTo("/orders/{id}/notes");
    }

    @Test
    void theAnswersHaveTheDocumentedFieldsWhateverTheApplicationsNamingStrategy() throws Exception {
        server.get("/orders/7/receipt");
        JsonNode incident = onlyProblem().at("/incidents/0");
        List<String> examples = Pattern.compile("```json\n(.*?)```", Pattern.DOTALL)
                .matcher(Manual.page("endpoint.md"))
                .results()
                .map(example -> example.group(1))
                .toList();

        assertThat(fields(server.json("/actuator/promises"))).isEqualTo(fields(Server.JSON.readTree(examples.get(0))));
        assertThat(fields(incident)).isEqualTo(fields(Server.JSON.readTree(examples.get(1))));
    }

    @Test
    void theListDescribesTheInstanceAndTheProblem() throws Exception {
        server.get("/orders/7/receipt");
        onlyProblem();
        JsonNode list = server.json("/actuator/promises");

        assertThat(list.at("/instance/application").asText()).isEqualTo("orders");
        assertThat(list.at("/traceUrl").asText()).isEqualTo("https://tracing.example/{traceId}");
        assertThat(Instant.parse(list.at("/instance/startedAt").asText()))
                .isBefore(Instant.parse(list.at("/time").asText()));
        assertThat(list.at("/problems/0/message").asText()).isEqualTo("no receipt for 7");
        assertThat(list.at("/problems/0/site").asText()).startsWith("orders.OrderController.");
        assertThat(list.at("/problems/0/activity")).hasSize(60);
    }

    @ParameterizedTest
    @CsvSource({
        "kind=&q=&since=&limit=, 2, unhandled discarded",
        "kind=Discarded, 1, discarded",
        "kind=stuck, 0, ''",
        "q=NO%20RECEIPT, 1, unhandled",
        "q=java.io.ioexception, 1, discarded",
        "q=OrderController.java, 2, unhandled discarded",
        "q=.*, 0, ''",
        "since=5M, 2, unhandled discarded",
        "since=pt1h, 2, unhandled discarded",
        "since=2020-01-01T00:00:00+02:00, 2, unhandled discarded",
        "since=2999-01-01T00:00:00Z, 0, ''",
        "limit=1, 2, unhandled"
    })
    void filtersNarrowTheList(String query, int matched, String kinds) throws Exception {
        server.get("/orders/7/receipt");
        server.get("/race");
        awaitProblems(2);
        JsonNode list = server.json("/actuator/promises?" + query);

        assertThat(list.get("matched").asInt()).isEqualTo(matched);
        assertThat(String.join(" ", list.get("problems").findValuesAsText("kind")))
                .isEqualTo(kinds);
    }

    @ParameterizedTest
    @CsvSource({
        "kind=bad, for kind: must be one of",
        "kind=stuck&kind=blocked, for kind: must be one of",
        "since=yesterday, for since: must be an instant",
        "since=1700000000, for since: must be an instant",
        "since=-5m, for since: must be an instant",
        "since=99999999999999d, for since: must be an instant",
        "since=2026-03-02T10:15:00, for since: must be an instant",
        "limit=0, from 1 to 1000",
        "limit=1001, from 1 to 1000",
        "limit=99999999999, from 1 to 1000",
        "limit=ten, from 1 to 1000",
        "q=LONG, at most 200 characters"
    })
    void aBadFilterGets400WithTheReason(String query, String reason) throws Exception {
        HttpResponse<String> response = server.get("/actuator/promises?" + query.replace("LONG", "x".repeat(201)));

        assertThat(response.statusCode()).isEqualTo(400);
        assertThat(Server.JSON.readTree(response.body()).get("error").asText()).contains(reason);
    }

    @Test
    void aForgottenProblemIsGoneAndTheTotalsStay() throws Exception {
        server.get("/orders/7/receipt");
        String path = "/actuator/promises/" + onlyProblem().get("id").asText();
        JsonNode incidents = server.json("/actuator/promises").at("/totals/incidents");

        assertThat(server.send("DELETE", path, "").statusCode()).isEqualTo(204);
        assertThat(server.send("DELETE", path, "").statusCode()).isEqualTo(404);
        assertThat(server.get(path).statusCode()).isEqualTo(404);
        assertThat(server.json("/actuator/promises").at("/totals/incidents")).isEqualTo(incidents);
    }

    @Test
    void thePageAndEachFileThatItLinksToAreServedWithTheirType() throws Exception {
        HttpResponse<String> page = server.get("/actuator/promisesui");
        List<String> links = Pattern.compile("(?:src|href)=\"(.*?)\"")
                .matcher(page.body())
                .results()
                .map(link -> link.group(1))
                .toList();
        Map<String, String> types = Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

        assertThat(page.headers().firstValue("Content-Type")).hasValue("text/html;charset=UTF-8");
        assertThat(page.headers().allValues("Content-Security-Policy"))
                .singleElement()
                .asString()
                .startsWith("default-src 'self';")
                .as("who may frame the page is the application's choice")
                .doesNotContain("frame-ancestors");
        assertThat(links).contains("promisesui/app.js");
        for (String link : links) {
            assertThat(server.get(page.uri().resolve(link).toString()).headers().firstValue("Content-Type"))
                    .as(link)
                    .hasValue(types.get(StringUtils.getFilenameExtension(link)) + ";charset=UTF-8");
        }
        assertThat(server.get("/actuator/promisesui/config.json").body())
                .isEqualTo("{\"source\":\"endpoint\",\"api\":\"promises\",\"csrf\":null}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"missing.js", "index.html", "..%2F..%2Fspring.factories", "..%5Capp.js", "%2E%2E"})
    void nothingButThePagesFilesIsServed(String name) throws Exception {
        assertThat(server.get("/actuator/promisesui/" + name).statusCode()).isIn(400, 404);
    }

    @Test
    void twoLiveApplicationsEachGetTheReportsOfTheirOwnRequests() throws Exception {
        // Without Reactor's help, which an application does not have by default.
        Hooks.disableAutomaticContextPropagation();
        try (Server later = Server.start(type)) {
            server.send("POST", "/orders/7/notes", "x".repeat(200_000));
            later.get("/orders/8/receipt");

            assertThat(onlyProblem().at("/incidents/0/request/route").asText()).isEqualTo("/orders/{id}/notes");
            assertThat(Contexts.problems(later.context(), 1))
                    .singleElement()
                    .satisfies(problem -> assertThat(later.monitor()
                                    .incidents(problem.id())
                                    .get(0)
                                    .context()
                                    .route())
                            .isEqualTo("/orders/{id}/receipt"));
            assertThat(later.get("/actuator/promises").statusCode())
                    .as("not exposed by default")
                    .isEqualTo(404);
            assertThat(later.get("/actuator/promisesui").statusCode()).isEqualTo(404);
        } finally {
            Hooks.enableAutomaticContextPropagation();
        }
    }

    private JsonNode onlyProblem() throws Exception {
        awaitProblems(1);
        return server.json("/actuator/promises/"
                + server.json("/actuator/promises").at("/problems/0/id").asText());
    }

    private void awaitProblems(int count) {
        await().pollDelay(Duration.ZERO).untilAsserted(() -> {
            server.monitor().flush();
            assertThat(server.monitor().overview().problems()).hasSize(count);
        });
    }

    private static Set<String> fields(JsonNode node) {
        Set<String> paths = new TreeSet<>();
        node.properties().forEach(field -> {
            paths.add(field.getKey());
            // The manual's cause has no frames, which have the form of a segment's.
            if (!field.getKey().equals("frames") || !node.has("exception")) {
                fields(field.getValue()).forEach(path -> paths.add(field.getKey() + "." + path));
            }
        });
        if (node.isArray()) {
            node.forEach(element -> paths.addAll(fields(element)));
        }
        return paths;
    }
}

package io.promisewatch.dashboard;

import static io.promisewatch.dashboard.testing.SimulatedFleet.reply;
import static io.promisewatch.dashboard.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.SimulatedInstance;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.cloud.client.DefaultServiceInstance;
import tools.jackson.databind.JsonNode;

/** The service over HTTP. Each test has an application of its own. */
class ServiceTest extends ServiceFixture {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            closed      | down         | cannot connect
            failing     | down         | HTTP 503
            untrusted   | down         | For a private CA, set ssl-bundle
            hanging-up  | down         | the connection broke
            silent      | slow         | no whole answer within 3000 ms
            stalling    | slow         | no whole answer within 3000 ms
            wrong-user  | unauthorised | HTTP 401
            unexposed   | invalid      | the promises endpoint exposed
            html        | invalid      | not JSON
            other-json  | invalid      | schema is missing
            endless     | invalid      | larger than max-response-size
            redirecting | invalid      | redirects are not followed
            """)
    void anInstanceThatMisbehavesIsShownWithTheCause(String name, String status, String cause) {
        eventually(() -> {
            JsonNode instance = instance(name);
            assertThat(instance.get("status").asString()).isEqualTo(status);
            assertThat(instance.get("cause").asString()).contains(cause);
        });
        assertThat(instances.get("redirected").requests()).isEmpty();
    }

    @Test
    void credentialsAreSentAndAppearInNoReplyOrLog(CapturedOutput log) {
        eventually(() -> assertThat(Stream.of("basic", "bearer", "in-url", "echo", "wrong-user")
                        .map(name -> instance(name).get("status").asString()))
                .containsExactly("up", "up", "up", "invalid", "unauthorised"));

        assertThat(api.get("/api/instances").toString()
                        + api.get("/api/problems")
                        + api.get("/actuator/promises")
                        + log.getAll())
                .contains("/wrong-user is unauthorised")
                .doesNotContain("hunter2", BASIC.substring(6));
    }

    @Test
    void theListAndAProblemHaveTheEndpointsShape() {
        eventually(() -> assertThat(detail("shape").get("incidents")).hasSize(3));
        eventually(() -> assertThat(api.get("/api/problems").get("applications"))
                .contains(Api.JSON.readTree("{\"name\": \"shape\", \"instances\": 1, \"up\": 1, \"problems\": 1}")));
        JsonNode list =
                api.get("/api/problems?application=shape&status=active&sort=count&q=DECLINED&since=1h&kind=unhandled");
        JsonNode detail = detail("shape");

        assertThat(list.propertyNames())
                .containsExactlyInAnyOrder(
                        "schema",
                        "enabled",
                        "time",
                        "instance",
                        "traceUrl",
                        "sourceUrl",
                        "agent",
                        "agentDetail",
                        "selection",
                        "attention",
                        "totals",
                        "timeline",
                        "matched",
                        "problems",
                        "applications");
        assertThat(list.at("/totals").propertyNames())
                .containsExactlyInAnyOrder(
                        "rejections", "pending", "ignored", "incidents", "open", "handled", "lost", "kinds", "dropped");
        assertThat(list.at("/totals/kinds/unhandled"))
                .isEqualTo(Api.JSON.readTree("{\"count\": 3, \"open\": 3, \"handled\": 0, \"lost\": 0}"));
        assertThat(list.at("/timeline/counts/stuck")).hasSize(60);
        assertThat(list.at("/problems/0").propertyNames())
                .containsExactlyInAnyOrder(
                        "id",
                        "kind",
                        "source",
                        "exception",
                        "message",
                        "site",
                        "count",
                        "open",
                        "handled",
                        "lost",
                        "firstSeen",
                        "lastSeen",
                        "lastChanged",
                        "firstIncident",
                        "activity",
                        "application",
                        "fingerprint",
                        "status",
                        "statusChanged",
                        "instances",
                        "droppedAt",
                        "formerId",
                        "futureType",
                        "inNextRelease",
                        "new",
                        "firstRelease",
                        "lastRelease");
        assertThat(detail.propertyNames()).containsAll(list.at("/problems/0").propertyNames());
        assertThat(detail.get("traceUrl").asString()).isEqualTo("https://tracing.example/{traceId}");
        assertThat(detail.at("/seenOn/0/instance").asString()).isEqualTo(fleet.url("shape"));
        assertThat(detail.at("/incidents/0/instance").asString()).isEqualTo(fleet.url("shape"));
        assertThat(detail.at("/incidents/0/problemId")).isEqualTo(detail.get("id"));
        assertThat(detail.at("/incidents/0/trace/0/frames/0/line").asInt()).isEqualTo(31);
    }

    @Test
    void pollsFetchOnlyWhatChangedUntilTheInstanceRestarts() {
        SimulatedInstance instance = instances.get("delta");
        eventually(() -> assertThat(detail("delta").get("incidents")).isNotEmpty());
        int before = instance.requests().size();
        eventually(() -> assertThat(instance.requests()).hasSizeGreaterThan(before + 3));
        assertThat(instance.requests().stream().skip(before + 1)).allMatch(request -> request.startsWith("?since="));

        // The new run's clock is behind, so the old cursor would hide its problems.
        synchronized (instance) {
            instance.setClockAhead(Duration.ofHours(-1));
            instance.restart();
            instance.fail("f1", 2);
        }

        awaitCount("delta", 5);
        assertThat(problem("delta").get("lost").asInt()).isEqualTo(3);
        eventually(() -> assertThat(detail("delta").get("incidents").findValuesAsString("time"))
                .hasSize(5)
                .allMatch(time -> Instant.parse(time).isAfter(Instant.now().minus(Duration.ofMinutes(30)))));
    }

    @Test
    void tracesThatCouldNotBeStoredAreFetchedAgain() {
        eventually(() -> assertThat(detail("unstorable").get("incidents")).hasSize(3));
        sql("ALTER TABLE incident ADD CONSTRAINT refuse CHECK (number <> 1004)");
        try {
            instances.get("unstorable").fail("f1", 1001);
            eventually(() ->
                    assertThat(instance("unstorable").get("cause").asString()).contains("could not be stored"));
        } finally {
            sql("ALTER TABLE incident DROP CONSTRAINT refuse");
        }
        eventually(() -> assertThat(detail("unstorable").get("incidents")).hasSize(8));
    }

    @Test
    void aProblemThatTheInstanceForgetsGoesOnCounting() {
        awaitCount("forgetful", 3);
        instances.get("forgetful").forget("f1");
        instances.get("forgetful").fail("f1", 3);

        awaitCount("forgetful", 6);
    }

    @Test
    void anInstanceThatWasDownIsCaughtUpWith() {
        awaitCount("flaky", 3);
        fleet.add("flaky", exchange -> reply(exchange, 500, ""));
        eventually(() -> assertThat(instance("flaky").get("status").asString()).isEqualTo("down"));
        instances.get("flaky").fail("f1", 4);
        fleet.add("flaky", instances.get("flaky"));

        awaitCount("flaky", 7);
        eventually(() -> assertThat(instance("flaky").get("cause").isNull()).isTrue());
    }

    @Test
    void aUrlWithNoPathAndOneBehindAPrivateCaAreBothPolled() {
        eventually(() -> assertThat(api.get("/api/instances").get("instances"))
                .filteredOn(instance -> instance.get("status").asString().equals("up"))
                .extracting(instance -> instance.get("application").asString())
                .contains("typed", "rooted", "tls"));
    }

    @Test
    void aPushThatIsRepeatedCountsOnceAndItsInstanceIsListed() {
        SimulatedInstance job = new SimulatedInstance("job");
        job.fail("f1", 3);
        Api pusher = new Api(port);

        assertThat(List.of(pusher.push(job.push()), pusher.push(job.push())))
                .extracting(HttpResponse::statusCode)
                .containsOnly(204);
        assertThat(problem("job").get("count").asInt()).isEqualTo(3);
        assertThat(problem("job").get("droppedAt").asString()).isEqualTo("shop.Checkout.pay(Checkout.java:58)");
        assertThat(api.get("/api/problems?application=job&q=checkout.java:58").get("problems"))
                .hasSize(1);
        assertThat(urls()).contains("push://worker");
    }

    @Test
    void aPushIsRefusedWithTheReason() {
        Api pusher = new Api(port);
        String valid = new SimulatedInstance("hasty").push();

        assertRefused(pusher.send("POST", "/api/push", valid), 401, "not the service's ingest token");
        assertRefused(pusher.script("POST", "/api/push", valid), 401, "not the service's ingest token");
        assertRefused(pusher.push("<html>"), 400, "the body is not JSON");
        assertRefused(pusher.push(valid + " ".repeat(110_000)), 413, "larger than max-push-size");
        ExecutorService threads = Executors.newFixedThreadPool(20);
        List<CompletableFuture<HttpResponse<String>>> burst = IntStream.range(0, 200)
                .mapToObj(index -> CompletableFuture.supplyAsync(() -> pusher.push(valid), threads))
                .toList();
        threads.shutdown();
        assertThat(burst.stream().map(CompletableFuture::join).toList())
                .anySatisfy(response -> assertRefused(response, 429, "pushes a second from one process"));
    }

    private static void assertRefused(HttpResponse<String> response, int status, String reason) {
        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(Api.JSON.readTree(response.body()).get("error").asString()).contains(reason);
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /api/problems",
        "GET, /api/instances",
        "GET, /actuator/promises",
        "PUT, /api/problems/status",
        "DELETE, /api/problems/any"
    })
    void theIngestTokenOpensNothingElse(String method, String path) {
        assertThat(new Api(port)
                        .send(
                                method,
                                path,
                                "",
                                "Authorization",
                                "Bearer " + Api.INGEST_TOKEN,
                                "X-Requested-With",
                                "XMLHttpRequest")
                        .statusCode())
                .isEqualTo(401);
    }

    @Test
    void manyProblemsAreTriagedAndDeletedInOneRequest() {
        SimulatedInstance job = new SimulatedInstance("bulk");
        List.of("a", "b", "c").forEach(fingerprint -> job.fail(fingerprint, 1));
        Api script = new Api(port);
        script.push(job.push());
        List<String> ids =
                api.get("/api/problems?application=bulk").get("problems").findValuesAsString("id");
        String two = "\"ids\": [\"" + ids.get(0) + "\", \"" + ids.get(1) + "\", \"none\"]";

        assertThat(script.script("PUT", "/api/problems/status", "{\"status\": \"ignored\", " + two + "}")
                        .body())
                .isEqualTo("{\"changed\":2}");
        assertThat(api.get("/api/problems?application=bulk&status=ignored").get("problems"))
                .hasSize(2);
        assertThat(script.script("DELETE", "/api/problems", "{" + two + "}").body())
                .isEqualTo("{\"changed\":2}");
        assertThat(script.script("DELETE", "/api/problems/" + ids.get(2), "").statusCode())
                .isEqualTo(204);
        assertThat(api.get("/api/problems?application=bulk&window=all").get("problems"))
                .isEmpty();
        assertRefused(script.script("DELETE", "/api/problems", ""), 400, "ids");
    }

    @Test
    void aNameIsPolledAtItsAddresses() {
        awaitCount("named", 3);
        assertThat(urls()).contains(fleet.url("named")).noneMatch(url -> url.contains("localhost"));
    }

    @Test
    void instancesComeAndGoWithTheRegistryAndTheirHistoryStays() {
        registered.add(new DefaultServiceInstance("1", "any", "127.0.0.1", fleet.port(), false));
        awaitCount("registered", 3);

        registered.clear();
        eventually(() -> assertThat(urls()).doesNotContain(fleet.url("registered")));
        awaitCount("registered", 3);
    }

    @Test
    void aResolvedProblemThatComesBackHasRegressed() {
        awaitCount("triage", 3);
        String id = problem("triage").get("id").asString();

        assertThat(api.triage(id, "{\"status\": \"resolved\"}").statusCode()).isEqualTo(204);
        assertThat(api.get("/api/problems?application=triage&status=active").get("problems"))
                .isEmpty();
        instances.get("triage").fail("f1", 1);

        eventually(() -> assertThat(problem("triage").get("status").asString()).isEqualTo("regressed"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "kind=late",
                "status=open",
                "sort=id",
                "limit=0",
                "limit=1001",
                "limit=x",
                "since=soon",
                "since=-5m",
                "since=2026-13-01T00:00:00Z",
                "window=1y",
                "q=%00"
            })
    void aBadFilterGets400WithTheReason(String query) {
        HttpResponse<String> response = api.send("GET", "/api/problems?" + query, "");

        assertThat(response.statusCode()).isEqualTo(400);
        assertThat(Api.JSON.readTree(response.body()).get("error").asString())
                .startsWith(query.substring(0, query.indexOf('=')) + " must be");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "resolved",
                "{}",
                "{\"status\": \"regressed\"}",
                "{\"status\": []}",
                "{\"status\": \"ignored\", \"inNextRelease\": true}"
            })
    void aBadTriageGets400WithTheReason(String body) {
        HttpResponse<String> response = api.triage("any", body);

        assertThat(response.statusCode()).isEqualTo(400);
        assertThat(response.body()).contains("the body must be");
    }

    @Test
    void anUnknownProblemGets404() {
        assertThat(List.of(api.send("GET", "/api/problems/none", ""), api.triage("none", "{\"status\": \"ignored\"}")))
                .extracting(HttpResponse::statusCode, HttpResponse::body)
                .containsOnly(tuple(404, "{\"error\":\"no problem has this id\"}"));
    }

    /** Neither body can be parsed, so any attempt to would end in another status. */
    @ParameterizedTest
    @CsvSource({"PUT, application/x-www-form-urlencoded, 405", "POST, multipart/form-data, 401"})
    void aBodyWithoutTheTokenIsRefusedUnread(String method, String type, int status) {
        HttpResponse<String> response = new Api(port).send(method, "/api/push", "a=%zz", "Content-Type", type);

        assertThat(response.statusCode()).isEqualTo(status);
    }

    @Test
    void aStrangerGetsOnlyTheLoginPageAndTheHealthCheck() {
        Api stranger = new Api(port);

        for (String path : List.of(
                "/",
                "/api/problems",
                "/api/instances",
                "/assets/config.json",
                "/actuator/promises",
                "/actuator/prometheus")) {
            assertThat(stranger.send("GET", path, "", "X-Requested-With", "XMLHttpRequest")
                            .statusCode())
                    .as(path)
                    .isEqualTo(401);
        }
        assertThat(stranger.send("GET", "/api/problems", "", "Authorization", Api.basic("user", "guess"))
                        .statusCode())
                .isEqualTo(401);
        assertThat(stranger.send("GET", "/", "", "Accept", "text/html", "X-Forwarded-Prefix", "/watch")
                        .headers()
                        .firstValue("Location")
                        .orElseThrow())
                .endsWith("/watch/login");
        assertThat(stranger.get("/actuator/health").get("status").asString()).isEqualTo("UP");
    }

    @Test
    void theFormSaysWhyItIsShownAgainAndNeedsOnlyPublicFiles() {
        Api stranger = new Api(port);

        assertThat(stranger.postLogin("username=user&password=" + Api.PASSWORD + "&_csrf=stale"))
                .endsWith("/login?expired");
        assertThat(stranger.submitLogin("guess")).endsWith("/login?error");
        String form = stranger.send("GET", "/login?error", "").body();
        assertThat(form).contains("the password is wrong").doesNotContain("action=");
        assertThat(Pattern.compile("(?:href|src)=\"([^\"]+)\"")
                        .matcher(form)
                        .results()
                        .map(link ->
                                stranger.send("GET", "/" + link.group(1), "").statusCode()))
                .containsOnly(200);
    }

    @Test
    void aSessionNeedsTheCsrfTokenToTriageAndAScriptDoesNot() {
        String path = "/api/problems/none/status";
        String body = "{\"status\": \"ignored\"}";

        assertThat(api.send("PUT", path, body, "Content-Type", "application/json")
                        .statusCode())
                .isEqualTo(403);
        assertThat(new Api(port)
                        .send(
                                "PUT",
                                path,
                                body,
                                "Content-Type",
                                "application/json",
                                "Authorization",
                                Api.basic("user", Api.PASSWORD))
                        .statusCode())
                .isEqualTo(404);
    }

    @Test
    void thePageAndEachOfItsAssetsAreServedUnderAStrictPolicy() {
        HttpResponse<String> page = api.send("GET", "/", "");
        List<String> assets = Pattern.compile("\"(assets/[^\"]+)\"")
                .matcher(page.body())
                .results()
                .map(match -> match.group(1))
                .toList();

        assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
                .contains("default-src 'self'");
        assertThat(assets)
                .isNotEmpty()
                .allSatisfy(asset -> assertThat(api.send("GET", "/" + asset, "").statusCode())
                        .isEqualTo(200));
        assertThat(api.send("GET", "/assets/missing.js", "").statusCode()).isEqualTo(404);
        assertThat(api.get("/assets/config.json").get("source").asString()).isEqualTo("service");
    }

    @Test
    void theServiceLeavesNoRejectionOfItsOwnUnhandled() {
        eventually(
                () -> assertThat(instance("stalling").get("status").asString()).isEqualTo("slow"));

        JsonNode own = api.get("/actuator/promises");
        assertThat(own.at("/totals/rejections").asLong()).isPositive();
        assertThat(own.get("problems"))
                .noneMatch(problem -> Set.of("unhandled", "discarded")
                        .contains(problem.get("kind").asString()));
    }
}

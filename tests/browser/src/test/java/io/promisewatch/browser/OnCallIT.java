package io.promisewatch.browser;

import static io.promisewatch.browser.Tab.expect;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.assertions.LocatorAssertions;
import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.Daemon;
import io.promisewatch.dashboard.testing.Postgres;
import io.promisewatch.dashboard.testing.SimulatedInstance;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The service's jar on PostgreSQL, with pushes that have every field. Each test has an application of its own. */
@ExtendWith(Chromium.class)
class OnCallIT {

    private static final String DATABASE = "on_call";
    private static final String DROPPED = "shop.Checkout.pay(Checkout.java:58)";

    @AutoClose
    private static Daemon service;

    private static Api api;

    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        service = Daemon.service(
                directory,
                Daemon.QUICK_START,
                List.of(
                        "--spring.datasource.url=" + Postgres.shared().create(DATABASE),
                        "--promisewatch.dashboard.ingest-token=" + Api.INGEST_TOKEN));
        api = new Api(service.port());
    }

    @Test
    void theDroppedLineLeadsAndIsTheOnlyOneMarkedAndLinesLinkToTheirSource(Tab tab) {
        push(failing("lines", 1), "1.4.2", incident -> {
            incident.put("droppedAt", DROPPED)
                    .put("explanation", "This periodic job has stopped.\nIt will not run again.");
            incident.withArray("trace").addObject().put("role", "step").put("name", "shared");
        });
        open(tab, "lines");
        expect(tab.find(".problems .lines"))
                .containsText(Pattern.compile("Dropped at .*Checkout.java:58.*Thrown at .*Payments.java:31"));

        tab.problems().click();
        expect(tab.find(".culprit")).hasText(DROPPED + "Look here first");
        expect(tab.find(".explanation")).containsText("This periodic job has stopped.");
        expect(tab.find(".advice")).containsText("Call get() on that");
        expect(tab.card("Trace")).containsText("From an earlier user of this shared future");
        expect(tab.find(".culprit a"))
                .hasAttribute("href", "https://git.example/blob/3f2a9c1d7e/shop/Checkout.java#L58");
        expect(tab.find(".facts").last()).containsText(Pattern.compile("First seen.* in 1.4.2 \\(3f2a9c1\\)"));
        tab.audit("dropped");
    }

    @Test
    void anIncidentWithNoTraceAndNoDroppedLineSaysSoAndADirectionMarkStaysInItsMessage(Tab tab) {
        push(failing("bare", 1), "1", incident -> incident.remove(List.of("trace", "causes", "steps")));
        push(failing("bare\u202e", 1), "1", incident -> {});
        open(tab, "bare");
        tab.problems().click();
        expect(tab.find(".problem .lines")).containsText("The line that dropped it is not known");
        expect(tab.card("Trace")).containsText("This incident has no trace");
        expect(tab.find(".culprit")).hasCount(0);

        tab.open(url() + "/#/?application=bare%E2%80%AE");
        expect(tab.find(".problems .application")).containsText("\u202e");
        assertThat(tab.evaluate("""
                (() => {
                  const words = document.querySelector(".problems .application").lastChild;
                  const left = (index) => {
                    const range = new Range();
                    range.setStart(words, index);
                    range.setEnd(words, index + 1);
                    return range.getBoundingClientRect().left;
                  };
                  return left(1) < left(words.length - 1);
                })()"""))
                .as("the words after the name run left to right")
                .isEqualTo("true");
    }

    @Test
    void problemsAreTriagedFromTheListInBulkAndByKeyAndTheFiguresFollow(Tab tab) {
        push(failing("triage", 4), "1", incident -> {});
        open(tab, "triage");
        expect(tab.figure("Open")).hasText("4");
        expect(tab.find(".problems .badge[data-tone=new]")).hasCount(4);
        assertThat(tab.page.title()).startsWith("(4) triage");

        tab.find("tbody input").nth(0).check();
        tab.press("j", "x");
        expect(tab.find(".selection")).containsText("2 problems selected");
        tab.audit("fleet-triage");
        tab.button("Ignore").click();
        expect(tab.problems()).hasCount(2);
        expect(tab.figure("Open")).hasText("2");
        expect(tab.find(".chart [role=img]")).hasAccessibleName("2 incidents in the last 60 min");

        tab.press("r");
        expect(tab.problems()).hasCount(1);
        tab.press("Delete");
        tab.button("Delete for good").click();
        expect(tab.find(".state")).containsText("No active problems");
        expect(tab.figure("Open")).hasText("0");
        assertThat(tab.page.title()).startsWith("triage");

        tab.select("Status").selectOption("All");
        tab.button("All time").click();
        expect(tab.find(".chart [role=img]")).hasAccessibleName("3 incidents in the last 31 days");
        tab.audit("fleet-retention");
    }

    @Test
    void aProblemResolvedInTheNextReleaseOutlastsTheOldInstances(Tab tab) {
        SimulatedInstance old = failing("rolling", 1);
        push(old, "1", incident -> {});
        open(tab, "rolling");
        tab.problems().click();
        tab.button("Resolve in next release").click();
        expect(tab.find(".problem")).containsText("Resolved in next release");

        old.fail("f0", 1);
        push(old, "1", incident -> {});
        expect(tab.card("2 incidents")).isVisible();
        expect(tab.find(".problem")).containsText("Resolved in next release");
        push(failing("rolling", 1), "2", incident -> {});
        expect(tab.find(".problem")).containsText("Regressed");
    }

    @Test
    void onAPhoneTheFirstProblemIsOnTheFirstScreenBelowTheAgentsWarning(Tab tab) {
        push(failing("phone", 3), "1", incident -> {});
        tab.page.setViewportSize(360, 640);
        open(tab, "phone");
        expect(tab.find(".problems tr[data-id]").first())
                .isInViewport(new LocatorAssertions.IsInViewportOptions().setRatio(0.5));

        tab.find("a.notice.agent").click();
        expect(tab.row("push://worker")).containsText("Futures and tasks are not watched. Add the agent.");
    }

    @Test
    void aDatabaseThatIsDownIsNamedAndThePageHealsByItself(Tab tab) throws Exception {
        push(failing("outage", 1), "1", incident -> {});
        open(tab, "outage");
        expect(tab.problems()).hasCount(1);
        tab.allowFailedRequests();
        Postgres.shared().setReachable(DATABASE, false);
        try {
            expect(tab.find("[role=alert]"))
                    .containsText(Pattern.compile("cannot use its database.*not currently accepting"));
        } finally {
            Postgres.shared().setReachable(DATABASE, true);
        }
        expect(tab.find("[role=alert]")).hasCount(0);
    }

    private static SimulatedInstance failing(String application, int problems) {
        SimulatedInstance instance = new SimulatedInstance(application);
        IntStream.range(0, problems).forEach(index -> instance.fail("f" + index, 1));
        return instance;
    }

    private static void push(SimulatedInstance instance, String version, Consumer<ObjectNode> eachIncident) {
        ObjectNode body = (ObjectNode) Api.JSON.readTree(instance.push());
        body.put("sourceUrl", "https://git.example/blob/{commit}/{path}#L{line}")
                .put("agent", "off");
        body.putObject("agentDetail").put("cause", "Add the agent.");
        body.withObjectProperty("instance").put("version", version).put("commit", "3f2a9c1d7e");
        for (JsonNode problem : body.get("problems")) {
            JsonNode incidents = Api.JSON
                    .readTree(
                            instance.answer("/" + problem.get("id").asString()).orElseThrow())
                    .get("incidents");
            for (JsonNode incident : incidents) {
                List.of("exception", "message", "site")
                        .forEach(field -> ((ObjectNode) incident).set(field, problem.get(field)));
                eachIncident.accept((ObjectNode) incident);
            }
            ((ObjectNode) problem)
                    .put("source", "future")
                    .put("futureType", "FutureTask")
                    .set("incidents", incidents);
        }
        assertThat(api.push(body.toString()).statusCode()).isEqualTo(204);
    }

    private static String url() {
        return "http://127.0.0.1:" + service.port();
    }

    private static void open(Tab tab, String application) {
        tab.open(url() + "/#/?application=" + application);
        tab.signIn(Api.PASSWORD);
    }
}

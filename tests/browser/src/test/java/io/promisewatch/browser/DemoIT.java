package io.promisewatch.browser;

import static io.promisewatch.browser.Tab.expect;
import static io.promisewatch.dashboard.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.dashboard.testing.Daemon;
import io.promisewatch.dashboard.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The main job, with the demo's jar: a dropped failure reaches the log, the endpoint, the meters and the page. */
@ExtendWith(Chromium.class)
class DemoIT {

    private static final Path DEMO = Programs.ROOT.resolve("demo");
    private static final Pattern UNHANDLED =
            Pattern.compile("(?m)^promise_incidents_total\\{kind=\"unhandled\"} (\\S+)$");

    @AutoClose
    private static Daemon demo;

    private static String url;

    @BeforeAll
    static void start(@TempDir Path directory) throws IOException {
        List<String> command = new ArrayList<>(List.of(Daemon.JAVA));
        command.addAll(Daemon.QUICK_START);
        command.add("-javaagent:" + Programs.built("promise-agent/target/promise-agent.jar"));
        command.addAll(List.of("-jar", Programs.built("demo/target/demo.jar").toString(), "--server.port=0"));
        demo = new Daemon(directory, Map.of(), command);
        url = "http://127.0.0.1:" + demo.port();
    }

    @Test
    void aDroppedFailureIsReportedEverywhereWithItsLinesAndTheCorrectCheckoutNowhere(Tab tab) throws IOException {
        String thrown = place("Mailer", "throw new IOException(");
        String[] lines = {
            thrown,
            place("Mailer", ".then(this::deliver)"),
            place("Checkout", "paid.flatMap(mailer::sendReceipt)"),
            place("OrderController", "checkout.placeAndMailLater(")
        };
        assertThat(unhandledMeter(tab)).isZero();
        int startUp = demo.log().length();

        tab.open(url + "/actuator/promisesui");
        expect(tab.find(".state h3")).hasText("No problems");
        expect(tab.find(".notice")).hasCount(0);

        // Reports come in order, so any about the checkout would be there before the one that is awaited below.
        tab.open(url);
        press(tab, "Check out");
        press(tab, "Drop the receipt mail");

        eventually(() -> assertThat(demo.log()).contains("Potentially unhandled rejection"));
        assertThat(demo.log().substring(startUp))
                .containsOnlyOnce(" WARN ")
                .containsPattern(
                        " WARN .*Potentially unhandled rejection \\[1] java.io.IOException: mail server refused")
                .containsSubsequence(lines);
        eventually(() -> assertThat(unhandledMeter(tab)).isEqualTo(1));

        JsonNode problems =
                new JsonMapper().readTree(get(tab, "/actuator/promises")).get("problems");
        assertThat(problems.size()).isEqualTo(1);
        JsonNode problem = problems.get(0);
        assertThat(problem.get("site").asString()).isEqualTo("shop.Mailer.deliver" + thrown);
        assertThat(problem.get("droppedAt").asString()).isEqualTo("shop.Checkout.placeAndMailLater" + lines[2]);
        assertThat(problem.get("count").asInt()).isEqualTo(1);

        tab.link("Dashboard").click();
        expect(tab.problems()).hasText(new String[] {"IOException"});
        tab.link("IOException").click();
        expect(tab.find(".culprit")).containsText(place("Checkout", "paid.flatMap(mailer::sendReceipt)"));
        expect(tab.find(".problem .lines")).containsText("Thrown at shop.Mailer.deliver" + thrown);
        expect(tab.find(".frame.own")).containsText(lines);
        expect(tab.find(".facts").first()).containsText("POST /bugs/dropped-receipt");
        assertThat(tab.page.url()).endsWith("#/problems/" + problem.get("id").asString());
        tab.audit("demo-problem");
    }

    private static void press(Tab tab, String button) {
        tab.button(button).click();
        expect(tab.button(button).locator("..").locator("output")).containsText("is confirmed");
    }

    /** Where the demo's source has this code, as a stack trace says it. */
    private static String place(String className, String code) throws IOException {
        List<String> source = Files.readAllLines(DEMO.resolve("src/main/java/shop/" + className + ".java"));
        int[] found = IntStream.range(0, source.size())
                .filter(index -> source.get(index).contains(code))
                .toArray();
        assertThat(found).as("lines of %s with %s", className, code).hasSize(1);
        return "(" + className + ".java:" + (found[0] + 1) + ")";
    }

    private static double unhandledMeter(Tab tab) {
        String scrape = get(tab, "/actuator/prometheus");
        assertThat(scrape).containsPattern(UNHANDLED);
        return Double.parseDouble(
                UNHANDLED.matcher(scrape).results().findFirst().orElseThrow().group(1));
    }

    private static String get(Tab tab, String path) {
        return tab.page.request().get(url + path).text();
    }
}

package shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentSource;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.Totals;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.Segment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.client.RestClient;

/** Presses each button of the shop, which runs under the agent. */
class ShopIT {
    private static ConfigurableApplicationContext shop;
    private static Monitor monitor;
    private static RestClient client;

    @BeforeAll
    static void open() {
        shop = SpringApplication.run(
                ShopApplication.class,
                "--server.port=0",
                "--server.shutdown=immediate",
                "--promisewatch.monitor.stuck-after=3s");
        monitor = shop.getBean(Monitor.class);
        client = RestClient.create("http://127.0.0.1:" + shop.getEnvironment().getProperty("local.server.port"));
    }

    @AfterAll
    static void close() {
        shop.close();
    }

    @BeforeEach
    void forgetProblems() {
        monitor.overview().problems().forEach(problem -> monitor.forget(problem.id()));
    }

    @Test
    void theCorrectCheckoutReportsNothing() {
        Totals before = monitor.totals();

        assertThat(press("checkout")).contains("is confirmed");
        monitor.flush();
        assertThat(monitor.totals().rejections()).isEqualTo(before.rejections());
        assertThat(monitor.overview().problems()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dropped-receipt | UNHANDLED |         | PROMISE | mail server refused | paid.flatMap(mailer::sendReceipt)
            not-returned    | UNHANDLED |         | PROMISE | card declined       | payments.charge(reserved)
            handled-late    | UNHANDLED | HANDLED | PROMISE | out of stock        | reserved = warehouse.reserve(order)
            discarded       | DISCARDED |         | PROMISE | refused the API key | Promises.race(
            stuck           | STUCK     | OPEN    | PROMISE | pending for         | picked = Promise.defer()
            blocked         | BLOCKED   | HANDLED | PROMISE | held its thread     | then(invoices::render)
            lost            | STUCK     | LOST    | PROMISE | while pending       | label = Promise.defer()
            dropped-async   | UNHANDLED |         | FUTURE  | no loyalty account  | loyalty.addPoints(
            dropped-http    | UNHANDLED |         | FUTURE  | timed out           | client.sendAsync(
            dropped-submit  | UNHANDLED |         | FUTURE  | read-only           | clerks.submit(
            dead-job        | UNHANDLED |         | FUTURE  | 24.90               | jobs.scheduleAtFixedRate(
            starved-pool    | STUCK     | OPEN    | FUTURE  | pending for         | pool.submit(
            """)
    void eachBugIsReportedOnceWithItsLine(
            String bug, IncidentKind kind, IncidentState state, IncidentSource source, String message, String line) {
        press("bugs/" + bug);

        await().untilAsserted(() -> {
            List<Incident> incidents = monitor.overview().problems().stream()
                    .flatMap(problem -> monitor.incidents(problem.id()).stream())
                    .toList();
            assertThat(incidents).hasSize(1);
            Incident incident = incidents.get(0);
            assertThat(incident.kind()).isEqualTo(kind);
            assertThat(incident.source()).isEqualTo(source);
            assertThat(incident.message()).contains(message);
            assertThat(sourceLines(incident)).anyMatch(text -> text.contains(line));
            if (kind == IncidentKind.UNHANDLED) {
                assertThat(sourceLine(incident.droppedAt())).contains(line);
            }
            // Where no state is given, it depends on when the collector runs.
            assertThat(incident.state())
                    .isIn(state == null ? List.of(IncidentState.OPEN, IncidentState.LOST) : List.of(state));
        });
    }

    @Test
    void eachLinkOfTheHomePageLeadsSomewhere() {
        List<String> links = Pattern.compile("(?:href|src)=\"(.*?)\"")
                .matcher(home())
                .results()
                .map(link -> link.group(1))
                .toList();

        assertThat(links)
                .contains("actuator/promisesui", "actuator/prometheus")
                .allSatisfy(link -> assertThat(
                                client.get().uri("/" + link).retrieve().body(String.class))
                        .isNotBlank());
    }

    private static String home() {
        return client.get().uri("/").retrieve().body(String.class);
    }

    private static String press(String action) {
        assertThat(home()).contains("action=\"" + action + "\"");
        return client.post().uri("/" + action).retrieve().body(String.class);
    }

    private static List<String> sourceLines(Incident incident) throws IOException {
        List<String> lines = new ArrayList<>();
        for (Segment segment : incident.trace()) {
            for (Frame frame : segment.frames()) {
                if (frame.application()) {
                    lines.add(sourceLine(frame));
                }
            }
        }
        return lines;
    }

    private static String sourceLine(Frame frame) throws IOException {
        return Files.readAllLines(Path.of("src/main/java/shop", frame.file())).get(frame.line() - 1);
    }
}

package io.promisewatch.outside;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import io.promisewatch.support.Jdk;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One launch logs as ECS to the console, as text to a file, to OpenTelemetry, and to a mock of Sentry on loopback. */
class LogToolsIT {
    private static final String SOURCE = "boot/boot4-error-trackers/src/main/java/outside/Application.java";
    private static final String ECS = "--logging.structured.format.console=ecs --promisewatch.monitor.grace=1h";
    private static final String TRACE_ID = "4bf92f3577b34da6";
    private static final String TYPE = "outside.Application$MailException";
    private static final String MESSAGE = "cannot reach smtp://shop:***@mail";

    private static String console;
    private static String text;
    private static String envelopes;

    @BeforeAll
    static void run(@TempDir Path folder) throws IOException {
        List<String> received = new CopyOnWriteArrayList<>();
        HttpServer sentry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        sentry.createContext("/", exchange -> {
            try (InputStream body = new GZIPInputStream(exchange.getRequestBody())) {
                received.add(new String(body.readAllBytes(), UTF_8));
            }
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        sentry.start();
        Path file = folder.resolve("text.log");
        Map<String, String> environment = Map.of(
                "MOCK_DSN",
                "http://key@127.0.0.1:" + sentry.getAddress().getPort() + "/1",
                "LOGGING_FILE_NAME",
                file.toString());
        try (App app = App.boot("boot4-error-trackers", Jdk.V17, environment, ECS + " --promisewatch.traces=full")) {
            assertThat(app.awaitExit()).as(app.log()).isZero();
            console = app.log();
            text = Files.readString(file);
            envelopes = String.join("\n", received);
        } finally {
            sentry.stop(0);
        }
    }

    @Test
    void ecsHasAProperErrorWithTheProblemsIdAndTheTraceId() throws IOException {
        JsonNode report = reportIn(console);

        assertError(report, TYPE, MESSAGE, SOURCE);
        assertThat(report.at("/error/stack_trace").asText())
                .contains("Caused by: java.io.IOException: connection reset");
    }

    @Test
    void openTelemetryHasTheExceptionsAttributes() throws IOException {
        assertThat(console.lines().filter(line -> line.startsWith("otel ")))
                .contains(
                        "otel exception.type=" + TYPE,
                        "otel exception.message=" + MESSAGE,
                        "otel traceId=" + TRACE_ID,
                        "otel problemId=" + reportIn(console).get("problemId").asText())
                .anyMatch(line -> line.startsWith("otel exception.stacktrace=") && line.contains("execution context"));
    }

    @Test
    void sentryGetsTheSameFramesForOneBugAndOthersForAnother() throws IOException {
        List<JsonNode> events =
                objects(envelopes).stream().filter(it -> it.has("exception")).toList();
        List<JsonNode> errors =
                events.stream().map(it -> it.at("/exception/values/1")).toList();

        assertThat(errors).hasSize(3).allSatisfy(error -> {
            assertThat(error.get("type").asText()).isEqualTo("Application$MailException");
            assertThat(error.get("value").asText()).isEqualTo(MESSAGE);
            assertThat(error.findValuesAsText("module")).containsOnly("outside", "outside.Application");
        });
        assertThat(events.stream()
                        .map(event -> List.of(event.findValue("problemId"), event.findValues("stacktrace")))
                        .distinct())
                .hasSize(2);
        assertThat(errors.stream().map(error -> error.get("stacktrace")).distinct())
                .hasSize(2);
    }

    @Test
    void aTextLogShowsEachTraceOnce() {
        assertThat(text.lines().filter(line -> line.contains("Potentially unhandled rejection [")))
                .hasSize(3);
        assertThat(text.lines().filter(line -> line.contains("outside.Application.main(")))
                .hasSize(3);
    }

    @Test
    void theSecretReachesNoneOfThem() {
        assertThat(List.of(console, text, envelopes))
                .allSatisfy(output -> assertThat(output).contains(MESSAGE).doesNotContain("hunter2"));
    }

    @Test
    void log4jWithoutSlf4jGetsTheSameError() throws IOException {
        try (ZipFile jar = new ZipFile(App.bootJar("boot4-log4j").toFile());
                App app = App.boot("boot4-log4j", Jdk.V25, Map.of(), ECS)) {
            assertThat(jar.stream()).noneMatch(entry -> entry.getName().contains("slf4j"));
            assertThat(app.awaitExit()).as(app.log()).isZero();
            assertError(
                    reportIn(app.log()),
                    "java.io.IOException",
                    "smtp://shop:***@mail is down",
                    "boot/boot4-log4j/src/main/java/outside/Application.java");
        }
    }

    private static void assertError(JsonNode record, String type, String message, String source) throws IOException {
        assertThat(record.at("/error/type").asText()).isEqualTo(type);
        assertThat(record.at("/error/message").asText()).isEqualTo(message);
        assertThat(record.at("/error/stack_trace").asText())
                .containsSubsequence(
                        App.line(source, "thrown"), "from execution context", App.line(source, "attached"));
        assertThat(record.path("problemId").asText()).matches("[0-9a-f]{16}");
        assertThat(record.path("traceId").asText()).isEqualTo(TRACE_ID);
    }

    /** Leaves the refund out, but not by its number: a collection may find the refund's failure lost before the receipts'. */
    private static JsonNode reportIn(String log) throws IOException {
        return objects(log).stream()
                .filter(record -> record.path("message").asText().startsWith("Potentially unhandled rejection ["))
                .filter(record -> !record.toString().contains("sendRefund"))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no report in:\n" + log));
    }

    private static List<JsonNode> objects(String lines) throws IOException {
        List<JsonNode> objects = new ArrayList<>();
        for (String line : lines.lines().filter(it -> it.startsWith("{")).toList()) {
            objects.add(new ObjectMapper().readTree(line));
        }
        return objects;
    }
}

package io.promisewatch.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.support.Fork;
import io.promisewatch.support.RecordedLog;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sending side of push, against a server on loopback. The service's own tests have the other side. */
class PushTest {
    private final List<String> stored = new CopyOnWriteArrayList<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final RecordedLog log = new RecordedLog();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer service = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private volatile ToIntFunction<String> answer = body -> 204;

    PushTest() throws IOException {
        service.setExecutor(threads);
        service.createContext("/", exchange -> {
            String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            requests.add(exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().getFirst("Authorization"));
            int status = answer.applyAsInt(body);
            if (status == 204) {
                stored.add(body);
            }
            exchange.getResponseHeaders().add("Location", "/elsewhere");
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
        });
        service.start();
    }

    @AfterEach
    void stop() {
        threads.shutdownNow();
        service.stop(0);
    }

    @Test
    void aNewProblemIsPushedBeforeTheIntervalIsOverAndOnlyOnce() {
        try (Monitor monitor = monitor("1m")) {
            await().until(() -> stored.size() == 1);
            fail(monitor, "Mailer", "a \"quoted\"\n\u20ac");

            await().until(() -> stored.size() == 2);
            assertThat(stored.get(1))
                    .contains("\"application\":\"job\"", "\"message\":\"a \\\"quoted\\\"\\u000a\\u20ac\"")
                    .contains("\"incidents\":[{\"number\":1", "\"last\":false");
        }
        assertThat(stored).hasSize(3).last().asString().contains("\"lost\":1", "\"last\":true");
        assertThat(requests).containsOnly("/api/push Bearer sesame");
    }

    @Test
    void whatWasRefusedIsSentAgainAndTheLogSaysSoOnce() {
        answer = body -> 503;
        try (Monitor monitor = monitor("100ms")) {
            fail(monitor, "Mailer", "refused");
            int before = requests.size();
            await().until(() -> requests.size() > before + 2);
            answer = body -> 204;

            await().until(() -> stored.size() > 2);
            assertThat(stored.get(0)).contains("\"message\":\"refused\"");
            assertThat(stored.get(1)).contains("\"problems\":[]");
        }
        assertThat(log.records())
                .filteredOn(line -> line.contains("/api/push"))
                .satisfiesExactly(
                        line -> assertThat(line).contains("Cannot push").endsWith("HTTP 503"),
                        line -> assertThat(line).endsWith("works again"));
    }

    @Test
    void aPushThatIsTooLargeIsSplitUntilEveryProblemHasArrived() {
        answer = body -> body.length() > 20_000 ? 413 : 204;
        try (Monitor monitor = monitor("100ms")) {
            IntStream.range(0, 60).forEach(index -> fail(monitor, "Job" + index, "failure " + index + "."));
            // Finding the size takes many requests, for which the time at the end is too short on a busy machine.
            await().until(() -> String.join("", stored).contains("failure 59."));
        }
        assertThat(String.join("", stored))
                .contains(IntStream.range(0, 60)
                        .mapToObj(index -> "failure " + index + ".")
                        .toList())
                .containsOnlyOnce("\"last\":true");
    }

    @Test
    void aServiceThatNeverAnswersDoesNotHoldTheEnd() {
        CompletableFuture<Integer> never = new CompletableFuture<>();
        answer = body -> never.join();
        monitor("1m").close();

        assertThat(log.records()).anyMatch(line -> line.contains("got no answer in time"));
        never.complete(204);
    }

    @Test
    void theTokenDoesNotFollowARedirect() {
        answer = body -> 307;
        monitor("1m").close();

        assertThat(requests).containsOnly("/api/push Bearer sesame");
        assertThat(log.records()).anyMatch(line -> line.endsWith("HTTP 307"));
    }

    @Test
    void aProgramThatEndsAtOncePushesWhatItLostUnderItsOwnName() throws Exception {
        Fork.output(ShortJob.class, "-Dpromisewatch.push.url=" + address(), "-Dpromisewatch.push.token=sesame");

        assertThat(stored)
                .last()
                .asString()
                .contains("\"application\":\"" + ShortJob.class.getName(), "\"count\":25", "\"last\":true");
    }

    @Test
    void theDefaultMonitorStaysSilentBesideTheApplicationsOwn() throws Exception {
        Fork.output(TwoMonitors.class, "-Dpromisewatch.push.url=" + address(), "-Dpromisewatch.push.token=sesame");

        assertThat(stored).isNotEmpty().allMatch(body -> body.contains("\"application\":\"own\""));
    }

    @ParameterizedTest
    @CsvSource({
        "url, http://ops:hunter2@service, such as http://promisewatch:8090",
        "url, ftp://hunter2, such as http://promisewatch:8090",
        "token, hunter2 x, visible ASCII"
    })
    void aBadSettingIsRefusedWithoutItsValue(String name, String value, String help) {
        assertThatThrownBy(() -> Monitor.builder().settings(Map.of("promisewatch.push." + name, value)::get))
                .hasMessageContainingAll("promisewatch.push." + name, help)
                .hasMessageNotContaining("hunter2");
    }

    static class ShortJob {
        public static void main(String[] args) {
            IntStream.range(0, 25).forEach(index -> Promise.reject(new IOException("lost")));
        }
    }

    static class TwoMonitors {
        public static void main(String[] args) {
            Monitor.getDefault().check();
            Monitor.builder().systemSettings().application("own").build().close();
        }
    }

    private String address() {
        return "127.0.0.1:" + service.getAddress().getPort() + "/";
    }

    private Monitor monitor(String interval) {
        return Monitor.builder()
                .application("job")
                .push(address(), "sesame")
                .settings(Map.of("promisewatch.push.interval", interval)::get)
                .logger(log)
                .build();
    }

    private static void fail(Monitor monitor, String className, String message) {
        Exception failure = new IOException(message);
        failure.setStackTrace(new StackTraceElement[] {new StackTraceElement("shop." + className, "run", "X.java", 1)});
        Engine.builder().monitor(monitor).build().reject(failure);
        monitor.flush();
    }
}

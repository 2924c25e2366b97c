package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentSource;
import io.promisewatch.monitor.Monitor;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A Boot application with the starter, asked over HTTP. */
class SpringScenarios {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

    private static ConfigurableApplicationContext context;
    private static Monitor monitor;

    @BeforeAll
    static void start() {
        context = SpringApplication.run(
                Shop.class,
                "--server.address=127.0.0.1",
                "--server.port=0",
                "--spring.main.banner-mode=off",
                "--spring.main.lazy-initialization=true",
                "--logging.level.root=off",
                "--promisewatch.monitor.grace=1h",
                "--management.endpoints.web.exposure.include=promises");
        monitor = context.getBean(Monitor.class);
    }

    @AfterAll
    static void stop() {
        context.close();
    }

    @BeforeEach
    void forget() {
        monitor.overview().problems().forEach(problem -> monitor.forget(problem.id()));
    }

    @Test
    void aControllersFailureGoesToItsExceptionHandlerAndIsNoIncident() throws Exception {
        assertThat(get("/returned")).isEqualTo("sorry: mail down");
        assertThat(get("/failed")).isEqualTo("sorry: at once");

        assertThat(incidents()).isEmpty();
    }

    @Test
    void asyncCallsUnderAHandledAllOfAreNoAlarm() throws Exception {
        assertThat(get("/all-handled")).isEqualTo("fallback");

        assertThat(incidents()).extracting(Incident::discardedBy).containsExactly("allOf");
    }

    @Test
    void asyncCallsUnderADroppedAllOfAreOneAlarm() throws Exception {
        get("/all-dropped");

        assertThat(incidents())
                .filteredOn(incident -> incident.kind().isAlarm())
                .hasSize(1);
    }

    @Test
    void aDroppedAsyncCallReachesTheEndpointAndTheMetersOnceAsAFutures() throws Exception {
        double before = unhandledMeter();
        get("/dropped");

        assertThat(incidents()).singleElement().satisfies(incident -> {
            assertThat(incident.source()).isEqualTo(IncidentSource.FUTURE);
            assertThat(Watched.steps(incident)).containsExactly("dropped");
        });
        assertThat(get("/actuator/promises")).containsOnlyOnce("\"source\":\"future\"");
        assertThat(unhandledMeter()).isEqualTo(before + 1);
    }

    @Test
    void anAsyncCallThroughAMethodReferenceIsReported() throws Exception {
        get("/each");

        assertThat(incidents()).extracting(Watched::steps).containsExactly(List.of("each"));
    }

    private static double unhandledMeter() {
        return context.getBean(MeterRegistry.class)
                .get("promise.incidents")
                .tag("kind", "unhandled")
                .meter()
                .measure()
                .iterator()
                .next()
                .getValue();
    }

    private static List<Incident> incidents() {
        var pool = context.getBean(ThreadPoolTaskExecutor.class).getThreadPoolExecutor();
        Watched.soon().until(() -> pool.getCompletedTaskCount() == pool.getTaskCount());
        monitor.flush();
        return monitor.overview().problems().stream()
                .flatMap(problem -> monitor.incidents(problem.id()).stream())
                .toList();
    }

    private static String get(String path) throws IOException, InterruptedException {
        String port = context.getEnvironment().getProperty("local.server.port");
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .build();
        return CLIENT.send(request, HttpResponse.BodyHandlers.ofString()).body();
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @EnableAsync
    @Import({Mailer.class, Controller.class})
    static class Shop {}

    static class Mailer {
        @Async
        CompletableFuture<String> send(String to) {
            return to.equals("thrown") ? Watched.fail("mail down") : Watched.failed("mail down");
        }
    }

    @RestController
    record Controller(Mailer mailer) {
        @GetMapping("/returned")
        CompletableFuture<String> returned() {
            return mailer.send("thrown").thenApply(String::strip);
        }

        @GetMapping("/failed")
        CompletableFuture<String> failed() {
            return Watched.failed("at once");
        }

        @GetMapping("/all-handled")
        CompletableFuture<String> allHandled() {
            return CompletableFuture.allOf(mailer.send("thrown"), mailer.send("returned"))
                    .handle((value, thrown) -> "fallback");
        }

        @GetMapping("/all-dropped")
        void allDropped() {
            CompletableFuture.allOf(mailer.send("thrown"), mailer.send("returned"));
        }

        @GetMapping("/dropped")
        void dropped() {
            mailer.send("returned"); // dropped
        }

        @GetMapping("/each")
        void each() {
            List.of("thrown").forEach(mailer::send); // each
        }

        @ExceptionHandler
        String sorry(IllegalStateException thrown) {
            return "sorry: " + thrown.getMessage();
        }
    }
}

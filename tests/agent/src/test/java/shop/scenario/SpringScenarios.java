package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentSource;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.trace.RequestContext;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;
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
                "--management.endpoints.web.exposure.include=promises,promisedump",
                "--promisewatch.monitor.mdc-keys=tenant");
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

    @Test
    void aFutureAndWhatItsHandlersStartHaveTheRequestsRouteTraceIdAndMdcAndTheirThreadsDoNot() throws Exception {
        assertThat(get("/context/7")).isEqualTo("the handler sees null");

        assertThat(incidents())
                .hasSize(3)
                .extracting(Incident::context)
                .containsOnly(new RequestContext("GET", "/context/{id}", "4bf92f35", Map.of("tenant", "acme")));
    }

    @Test
    void anAsyncMethodThatReturnsAPlainFutureIsOneIncidentAndSoIsATaskOfSpringsExecutor() throws Exception {
        get("/tasks");

        assertThat(incidents())
                .extracting(incident -> incident.futureType() + " " + Watched.comment(incident.droppedAt()))
                .containsExactlyInAnyOrder("FutureTask thrown", "FutureTask returned", "FutureTask submitted");
    }

    @Test
    void aTransactionalMethodsFailedFutureIsReportedThoughSpringHasReadIt() throws Exception {
        get("/transaction");

        assertThat(incidents())
                .extracting(incident -> Watched.comment(incident.droppedAt()))
                .containsExactly("transaction");
    }

    @Test
    void whatSpringLogsByItselfIsNoAlarm() throws Exception {
        get("/logged");
        var scheduler = context.getBean(ThreadPoolTaskScheduler.class).getScheduledThreadPoolExecutor();
        Watched.soon()
                .until(() ->
                        Jobs.RUNS.get() > 1 && scheduler.getQueue().size() <= 1 && scheduler.getActiveCount() == 0);

        assertThat(incidents()).noneMatch(incident -> incident.kind().isAlarm());
    }

    @Test
    void theEndpointsSayThatTheAgentIsOnAndWhatIsPending() throws Exception {
        get("/pending");

        assertThat(get("/actuator/promises"))
                .contains("\"agent\":\"on\"", "\"watched\":[\"CompletableFuture\",\"FutureTask\"");
        assertThat(get("/actuator/promisedump"))
                .containsPattern(
                        "\"site\":\"[^\"]*Controller.pending[^\"]*\",\"operation\":\"new\",\"source\":\"future\",\"futureType\":\"CompletableFuture\",\"count\":1,");
        assertThat(context.getBean(MeterRegistry.class)
                        .get("promise.agent.active")
                        .gauge()
                        .value())
                .isOne();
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
    @EnableScheduling
    @EnableTransactionManagement(proxyTargetClass = true)
    @Import({Mailer.class, Controller.class, Jobs.class, Transactions.class})
    static class Shop {}

    @Lazy(false)
    static class Jobs {
        static final AtomicInteger RUNS = new AtomicInteger();

        @Scheduled(fixedDelay = 50)
        void sweep() {
            RUNS.incrementAndGet();
            Watched.fail("logged by Spring");
        }
    }

    @SuppressWarnings("serial")
    static class Transactions extends AbstractPlatformTransactionManager {
        @Override
        protected Object doGetTransaction() {
            return this;
        }

        @Override
        protected void doBegin(Object transaction, TransactionDefinition definition) {}

        @Override
        protected void doCommit(DefaultTransactionStatus status) {}

        @Override
        protected void doRollback(DefaultTransactionStatus status) {}
    }

    static class Mailer {
        @Async
        Future<String> archive(String how) {
            return how.equals("thrown") ? Watched.fail("archive down") : Watched.failed("archive down");
        }

        @Async
        void notifyAdmin() {
            Watched.fail("logged by Spring");
        }

        @Transactional
        public CompletableFuture<String> record() {
            return Watched.failed("rolled back");
        }

        @Async
        CompletableFuture<String> send(String to) {
            return to.equals("thrown") ? Watched.fail("mail down") : Watched.failed("mail down");
        }
    }

    @RestController
    record Controller(Mailer mailer, ThreadPoolTaskExecutor pool, ThreadPoolTaskScheduler scheduler) {
        private static final List<Object> PENDING = new ArrayList<>();

        @GetMapping("/context/{id}")
        String context() {
            MDC.put("traceId", "4bf92f35");
            MDC.put("tenant", "acme");
            try {
                mailer.send("thrown");
                pool.submit(() -> {
                    Watched.failed("in a task");
                });
                return CompletableFuture.completedFuture("")
                        .thenApplyAsync(
                                unused -> {
                                    Watched.failed("in a handler");
                                    return "the handler sees " + MDC.get("tenant");
                                },
                                pool)
                        .join();
            } finally {
                MDC.clear();
            }
        }

        @GetMapping("/tasks")
        void tasks() {
            mailer.archive("thrown"); // thrown
            mailer.archive("returned"); // returned
            pool.submit(() -> Watched.fail("task")); // submitted
        }

        @GetMapping("/transaction")
        void transaction() {
            mailer.record(); // transaction
            mailer.record().exceptionally(thrown -> "handled");
        }

        @GetMapping("/logged")
        void logged() {
            mailer.notifyAdmin();
            scheduler.schedule(() -> Watched.fail("logged by Spring"), Instant.now());
        }

        @GetMapping("/pending")
        void pending() {
            PENDING.add(new CompletableFuture<>());
        }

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

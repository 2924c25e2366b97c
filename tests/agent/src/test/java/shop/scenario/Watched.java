package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.pollinterval.IterativePollInterval.iterative;

import io.promisewatch.Engine;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentSource;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.MonitorBuilder;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.Segment;
import io.promisewatch.monitor.trace.TraceMode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each scenario a monitor of its own, on a clock that moves only when told to. */
abstract class Watched {
    static final Duration GRACE = Duration.ofSeconds(1);
    static final Duration STUCK_AFTER = Duration.ofSeconds(30);

    final RuntimeException boom = new IllegalStateException("boom");
    Monitor monitor;

    private final AtomicLong now = new AtomicLong();
    private Engine engine;

    @BeforeEach
    void watch() {
        watch(TraceMode.SITES);
        assertThat(monitor.agent().on())
                .as("the agent is on, as it is when ScenariosIT runs the scenarios")
                .isTrue();
    }

    void watch(TraceMode traces) {
        watch(builder -> builder.traces(traces));
    }

    void watch(UnaryOperator<MonitorBuilder> settings) {
        unwatch();
        monitor = settings.apply(Monitor.builder().traces(TraceMode.SITES))
                .ticker(now::get)
                .logPerMinute(0)
                .shutdownHook(false)
                .build();
        engine = Engine.builder().monitor(monitor).build();
        engine.install();
    }

    @AfterEach
    void unwatch() {
        if (engine != null) {
            engine.close();
            monitor.close();
        }
    }

    /** It polls ever more slowly, under 30 times in all: a poll may move the clock, and must not make a slow future stuck. */
    static ConditionFactory soon() {
        return Awaitility.await()
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(iterative(last -> last.multipliedBy(3).dividedBy(2), Duration.ofMillis(2)))
                .atMost(Duration.ofSeconds(20));
    }

    static <T> CompletableFuture<T> failed(String message) {
        return CompletableFuture.failedFuture(new IllegalStateException(message));
    }

    @SuppressWarnings("TypeParameterUnusedInFormals") // it never returns
    static <T> T fail(String message) {
        throw new IllegalStateException(message);
    }

    /** Lets the default executor finish, moves the clock, and has the monitor look before and after. */
    void advance(Duration time) {
        assertThat(ForkJoinPool.commonPool().awaitQuiescence(20, TimeUnit.SECONDS))
                .isTrue();
        monitor.check();
        now.addAndGet(time.toNanos());
        monitor.check();
    }

    /** Ends the grace period, and returns all incidents so far, oldest first. */
    List<Incident> incidents() {
        advance(GRACE);
        return monitor.overview().problems().stream()
                .flatMap(problem -> monitor.incidents(problem.id()).stream())
                .sorted(Comparator.comparingLong(Incident::number))
                .toList();
    }

    /** Returns the incidents as in "unhandled boom", "discarded boom by allOf" or "unhandled boom, handled". */
    List<String> reports() {
        return incidents().stream().map(Watched::describe).toList();
    }

    /** Returns the comment on the dropped line of each alarm, once the longest grace period is over. */
    List<String> droppedLines() {
        advance(GRACE.multipliedBy(60));
        return incidents().stream()
                .filter(incident -> incident.kind() == IncidentKind.UNHANDLED)
                .map(incident -> comment(incident.droppedAt()))
                .toList();
    }

    /** Waits for the one incident, which must be a future's. */
    Incident incident() {
        Incident incident = soon().until(this::incidents, all -> !all.isEmpty()).get(0);
        assertThat(incidents()).hasSize(1);
        assertThat(incident.source()).isEqualTo(IncidentSource.FUTURE);
        return incident;
    }

    /** Collects garbage until the one incident is lost. */
    void collectUntilLost() {
        soon().untilAsserted(() -> {
            System.gc();
            assertThat(incidents()).extracting(Incident::state).containsExactly(IncidentState.LOST);
        });
    }

    /** Returns the comment on the first application line of each segment with this role. */
    static List<String> lines(Incident incident, Segment.Role role) {
        return incident.trace().stream()
                .filter(segment -> segment.role() == role)
                .flatMap(segment ->
                        segment.frames().stream().filter(Frame::application).limit(1))
                .map(Watched::comment)
                .toList();
    }

    static List<String> steps(Incident incident) {
        return lines(incident, Segment.Role.STEP);
    }

    static String comment(Frame frame) {
        try {
            String line = Files.readAllLines(Path.of("src/test/java/shop/scenario", frame.file()))
                    .get(frame.line() - 1);
            return line.substring(line.lastIndexOf('/') + 1).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String describe(Incident incident) {
        String text = incident.kind().name().toLowerCase(Locale.ROOT)
                + (incident.exception() == null ? "" : " " + incident.message())
                + (incident.discardedBy() == null ? "" : " by " + incident.discardedBy());
        // Open and lost read the same, because when a collection comes is chance.
        return incident.state() == IncidentState.HANDLED ? text + ", handled" : text;
    }
}

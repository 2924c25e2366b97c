package io.promisewatch.support;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Engine;
import io.promisewatch.EngineBuilder;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.Counts;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.MonitorBuilder;
import io.promisewatch.monitor.trace.TraceMode;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/** An installed engine and its monitor, on a manual clock and with full traces. Put it in an {@code @AutoClose} field. */
public final class Rig implements AutoCloseable {
    public static final Duration GRACE = Duration.ofSeconds(1);

    /** Only the differences of a ticker's values mean anything, so this one overflows within a grace period. */
    private static final long TICKER_START = Long.MAX_VALUE - GRACE.toNanos() / 4;

    public final ManualClock clock = new ManualClock();
    public final RecordedLog log = new RecordedLog();
    public final Monitor monitor;
    public final Engine engine;
    private final Queue<Object> kept = new ConcurrentLinkedQueue<>();
    private final Queue<Incident> reported = new ConcurrentLinkedQueue<>();

    /** On the direct scheduler, so that all has happened when a call returns. */
    public Rig() {
        this(builder -> {});
    }

    public Rig(Scheduler scheduler) {
        this(builder -> {}, builder -> builder.scheduler(scheduler));
    }

    public Rig(Consumer<MonitorBuilder> monitorSettings) {
        this(monitorSettings, builder -> {});
    }

    public Rig(Consumer<MonitorBuilder> monitorSettings, Consumer<EngineBuilder> engineSettings) {
        MonitorBuilder monitorBuilder = Monitor.builder()
                .traces(TraceMode.FULL)
                .ticker(() -> TICKER_START + clock.nanoTime())
                .logger(log)
                .listener(reported::add)
                .shutdownHook(false);
        monitorSettings.accept(monitorBuilder);
        monitor = monitorBuilder.build();
        EngineBuilder engineBuilder =
                Engine.builder().scheduler(Scheduler.direct()).clock(clock).monitor(monitor);
        engineSettings.accept(engineBuilder);
        engine = engineBuilder.build();
        engine.install();
    }

    /** Keeps the object reachable for as long as the rig is, so that it is not lost halfway through a test. */
    public <T> T keep(T object) {
        kept.add(object);
        return object;
    }

    /** Lets time pass, and returns all incidents so far as they were when reported. */
    public List<Incident> after(Duration duration) {
        monitor.check();
        clock.advance(duration);
        monitor.check();
        return List.copyOf(reported);
    }

    public List<Incident> afterGrace() {
        return after(GRACE);
    }

    public Incident onlyIncident() {
        List<Incident> incidents = afterGrace();
        assertThat(incidents).hasSize(1);
        return incidents.get(0);
    }

    /** Returns each incident after the grace period as its kind and message, and what dropped it. */
    public List<String> verdicts() {
        return afterGrace().stream()
                .map(incident -> incident.kind() + " " + incident.message()
                        + (incident.discardedBy() == null ? "" : " by " + incident.discardedBy()))
                .toList();
    }

    public Counts counts(IncidentKind kind) {
        monitor.check();
        return monitor.totals().incidents(kind);
    }

    @Override
    public void close() {
        engine.close();
        monitor.close();
    }
}

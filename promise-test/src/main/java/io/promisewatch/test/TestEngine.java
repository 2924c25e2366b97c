package io.promisewatch.test;

import io.promisewatch.Engine;
import io.promisewatch.EngineClock;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.MonitorBuilder;
import io.promisewatch.monitor.trace.TraceMode;
import java.time.Duration;

/** One test's engine and monitor. */
final class TestEngine {
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    final Workers workers = new Workers();
    final Engine engine;

    TestEngine(EngineClock clock, MonitorBuilder monitor) {
        engine = Engine.builder()
                .scheduler(Scheduler.of(workers))
                .asyncExecutor(workers)
                .clock(clock)
                .monitor(monitor.ticker(clock::nanoTime).build())
                .build();
    }

    /** Whole stacks unless the system properties say otherwise, whose ignore rules hold too. */
    static MonitorBuilder monitorBuilder() {
        return Monitor.builder()
                .traces(TraceMode.FULL)
                .systemSettings()
                .enabled(true)
                .shutdownHook(false);
    }

    /** Gives what the test has set off a moment to end, since it may yet fail or handle something. */
    void close() {
        boolean atRest = workers.awaitRest(PATIENCE, false);
        engine.close();
        if (atRest) {
            // Closing cancels the timers, which sets off the clean-ups behind them.
            workers.awaitRest(PATIENCE, false);
        }
        engine.monitor().close();
    }
}

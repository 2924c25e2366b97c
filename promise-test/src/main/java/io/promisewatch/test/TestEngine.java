package io.promisewatch.test;

import io.promisewatch.Engine;
import io.promisewatch.EngineClock;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.MonitorBuilder;
import io.promisewatch.monitor.internal.config.Settings;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import io.promisewatch.monitor.internal.intake.WorkInFlight;
import io.promisewatch.monitor.trace.TraceMode;
import java.time.Duration;

/** One test's engine and monitor. */
final class TestEngine {
    static final Duration PATIENCE = Duration.ofSeconds(2);

    /** Each takes microseconds, which in a test of millions of steps would run into its timeout. */
    private static final int WHOLE_STACKS = 10_000;

    final TrackingExecutor workers = new TrackingExecutor();

    final Engine engine;

    /** The plain futures and tasks that were started under its monitor. */
    private final WorkInFlight futures;

    TestEngine(EngineClock clock, MonitorBuilder monitor) {
        engine = Engine.builder()
                .scheduler(Scheduler.of(workers))
                .asyncExecutor(workers)
                .clock(clock)
                .monitor(monitor.ticker(clock::nanoTime).build())
                .build();
        MonitorIntake intake = (MonitorIntake) engine.monitor();
        intake.limitFullTracesTo(WHOLE_STACKS);
        futures = intake.followWork();
    }

    /**
     * Captures whole stacks by default. System properties can change that, and add ignore rules. It never pushes, since
     * a test's failures are none of the application's.
     */
    static MonitorBuilder monitorBuilder() {
        return Monitor.builder()
                .traces(TraceMode.FULL)
                .settings(name -> name.startsWith("promisewatch.push.") ? null : Settings.fromSystem(name))
                .enabled(true)
                .shutdownHook(false);
    }

    /** First waits briefly for the work that the test started, which may still fail or handle a failure. */
    void close() {
        boolean atRest = awaitRest();
        engine.close();
        if (atRest) {
            // Closing cancels the timers, which runs the clean-up handlers that were waiting for them.
            workers.awaitRest(PATIENCE, false);
        }
        engine.monitor().close();
    }

    /** Waits for its handlers and for its futures, each of which may set off the other. Returns whether the handlers rest. */
    boolean awaitRest() {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        boolean atRest = workers.awaitRest(PATIENCE, false);
        futures.awaitRest(deadline);
        return atRest && workers.awaitRest(PATIENCE, false);
    }
}

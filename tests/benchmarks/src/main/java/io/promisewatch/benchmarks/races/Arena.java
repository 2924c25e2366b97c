package io.promisewatch.benchmarks.races;

import io.promisewatch.Engine;
import io.promisewatch.EngineClock;
import io.promisewatch.Promise;
import io.promisewatch.Scheduler;
import io.promisewatch.Snapshot;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.trace.TraceMode;
import java.io.IOException;
import java.util.List;

/** What the races share. Nothing here starts a thread, so that a race has only its own two. */
final class Arena {
    static final Engine ENGINE = Engine.builder()
            .scheduler(Scheduler.direct())
            .monitor(Monitor.builder().enabled(false).build())
            .build();

    static {
        var unused = ENGINE.install();
    }

    private Arena() {}

    /** Returns an engine whose timers go into the list, and whose monitor looks only when it is asked to. */
    static Engine monitored(List<Runnable> timers) {
        Monitor monitor = Monitor.builder()
                .traces(TraceMode.OFF)
                .logPerMinute(0)
                .hideMessages(true)
                .ticker(() -> 0)
                .shutdownHook(false)
                .build();
        Internals.call(Internals.get(monitor, "sweeper"), "stop");
        EngineClock clock = new EngineClock() {
            @Override
            public long nanoTime() {
                return 0;
            }

            @Override
            public Timer schedule(long delayNanos, Runnable task) {
                timers.add(task);
                return () -> {};
            }
        };
        return Engine.builder()
                .scheduler(Scheduler.direct())
                .clock(clock)
                .monitor(monitor)
                .build();
    }

    static IOException failure() {
        IOException failure = new IOException();
        failure.setStackTrace(new StackTraceElement[0]);
        return failure;
    }

    static String text(Promise<?> promise) {
        Snapshot<?> state = promise.inspect();
        if (state instanceof Snapshot.Rejected<?> rejected) {
            return rejected.reason().getClass().getSimpleName();
        }
        return state instanceof Snapshot.Fulfilled<?> fulfilled ? String.valueOf(fulfilled.value()) : "pending";
    }
}

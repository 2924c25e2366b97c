package io.promisewatch.benchmarks.races;

import io.promisewatch.Engine;
import io.promisewatch.EngineClock;
import io.promisewatch.Promise;
import io.promisewatch.Scheduler;
import io.promisewatch.Snapshot;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.trace.TraceMode;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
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
                .ticker(() -> 0)
                .shutdownHook(false)
                .build();
        stopThreadOf(monitor);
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

    private static void stopThreadOf(Monitor monitor) {
        try {
            Field sweeper = monitor.getClass().getDeclaredField("sweeper");
            sweeper.setAccessible(true);
            Method stop = sweeper.getType().getDeclaredMethod("stop");
            stop.setAccessible(true);
            stop.invoke(sweeper.get(monitor));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the monitor has no sweeper to stop", e);
        }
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

package io.promisewatch.benchmarks;

import com.sun.management.ThreadMXBean;
import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.trace.TraceMode;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Shows what adaptive traces cost under full load, 100 frames deep. One percent of the time would drown in noise, so the
 * captures are counted by the bytes that they allocate, and priced by a run in which every step is captured.
 */
final class TraceBudget {
    private static final int DEPTH = 100;
    private static final Duration RUN = Duration.ofSeconds(5);

    private record Cost(double nanos, double bytes) {}

    private TraceBudget() {}

    public static void main(String[] args) throws Exception {
        Cost full = measure(TraceMode.FULL);
        Cost adaptive = measure(TraceMode.ADAPTIVE);
        Cost sites = measure(TraceMode.SITES);
        double captured = (adaptive.bytes - sites.bytes) / (full.bytes - sites.bytes);
        System.out.printf(
                Locale.ROOT,
                "a chain takes %,.0f ns with sites, %,.0f ns adaptive and %,.0f ns in full%n",
                sites.nanos,
                adaptive.nanos,
                full.nanos);
        System.out.printf(
                Locale.ROOT,
                "adaptive captures %.4f%% of the steps, in %.2f%% of a core%n",
                100 * captured,
                100 * captured * (full.nanos - sites.nanos) / adaptive.nanos);
        timeToFullTrace();
    }

    private static Cost measure(TraceMode mode) throws Exception {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Engine engine =
                Engines.install(Scheduler.direct(), Monitor.builder().traces(mode))) {
            load(DEPTH, RUN);
            long before = threads.getCurrentThreadAllocatedBytes();
            double chains = (double) load(DEPTH, RUN);
            engine.monitor().close();
            return new Cost(RUN.toNanos() / chains, (threads.getCurrentThreadAllocatedBytes() - before) / chains);
        }
    }

    private static void timeToFullTrace() throws Exception {
        Queue<Incident> reports = new ConcurrentLinkedQueue<>();
        Engines.install(Scheduler.direct(), Monitor.builder().logPerMinute(0).listener(reports::add));
        load(DEPTH, RUN);
        long start = System.nanoTime();
        for (int i = 0; i < 600 && reports.stream().noneMatch(Incident::isFull); i++) {
            var unused = Promise.resolve("ten").then(text -> Integer.parseInt(text));
            load(DEPTH, Duration.ofMillis(100));
        }
        System.out.printf(
                Locale.ROOT,
                "a new problem, ten times a second under that load, %s a full trace after %.1f s%n",
                reports.stream().anyMatch(Incident::isFull) ? "has" : "still lacks",
                (System.nanoTime() - start) / 1e9);
    }

    /** Returns how many chains it ran. */
    private static long load(int depth, Duration duration) throws Exception {
        if (depth > 0) {
            return load(depth - 1, duration);
        }
        long chains = 0;
        for (long end = System.nanoTime() + duration.toNanos(); System.nanoTime() < end; chains += 100) {
            for (int i = 0; i < 100; i++) {
                Chains.pendingPromise(1);
            }
        }
        return chains;
    }
}

package io.promisewatch.benchmarks.races;

import io.promisewatch.Engine;
import io.promisewatch.Scheduler;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;

/** An engine on an executor whose tasks the race's two threads run. Its watchdog never runs by itself. */
final class BorrowedExecutor {
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    final Engine engine = Engine.builder()
            .scheduler(Scheduler.of(tasks::add))
            .monitor(Arena.ENGINE.monitor())
            .build();
    private final Object handOver = Internals.get(engine, "root", "scope", "dispatcher", "handOver");
    private final Set<?> watched = (Set<?>) Internals.get(handOver, "watched");

    BorrowedExecutor() {
        ((AtomicBoolean) Internals.get(handOver, "armed")).set(true);
    }

    void work() {
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            task.run();
        }
    }

    /** Does what the watchdog does when it takes the running handler for blocked. */
    void handOver() {
        for (Object postponed : watched) {
            Object running = Internals.call(Internals.get(postponed, "turn"), "running");
            if (running != null) {
                Internals.call(postponed, "handOver", running);
            }
        }
    }
}

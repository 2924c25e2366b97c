package io.promisewatch.benchmarks.races;

import io.promisewatch.internal.pool.WorkerListener;
import io.promisewatch.internal.pool.WorkerPool;
import io.promisewatch.monitor.internal.intake.SchedulerThread;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A real pool of size one whose workers run on the race's two threads. It is closed, so an idle worker ends at once. */
final class BorrowedPool implements WorkerListener {
    final Semaphore extraThreads = new Semaphore(1);
    final WorkerPool pool = WorkerPool.forHandlers("race", 1, extraThreads, null, (worker, thread) -> this);
    private final Queue<Thread> launched = new ConcurrentLinkedQueue<>();
    private final AtomicInteger ran = new AtomicInteger();

    BorrowedPool() {
        Internals.set(pool, "launcher", (Predicate<Thread>) launched::add);
        pool.close();
    }

    void submit() {
        pool.execute(ran::incrementAndGet);
    }

    /** Runs the workers that the pool has started, and nothing else: a task for which it started none is left over. */
    @SuppressWarnings("DoNotCall")
    void runWorkers() {
        for (Thread worker = launched.poll(); worker != null; worker = launched.poll()) {
            worker.run();
        }
    }

    String state() {
        return ran + " ran, " + pool.queued() + " queued, " + Internals.get(pool, "active") + " active, "
                + extraThreads.availablePermits() + " extra";
    }

    @Override
    public void awake() {}

    @Override
    public void ended() {}

    @Override
    public SchedulerThread.@Nullable Handler running() {
        return null;
    }
}

package io.promisewatch.internal.schedule;

import io.promisewatch.internal.pool.Worker;
import io.promisewatch.internal.pool.WorkerListener;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import io.promisewatch.monitor.internal.intake.SchedulerThread;
import org.jspecify.annotations.Nullable;

/** Shows the monitor which handler a thread is running, from when this is made until {@link #ended}. */
public final class WatchedThread implements SchedulerThread, WorkerListener {
    private final Thread thread;

    /** Null for a thread that is only borrowed, such as an executor's. */
    private final @Nullable Worker worker;

    private volatile @Nullable ThreadState threadState;
    private Runnable unwatch = () -> {};

    private WatchedThread(Thread thread, @Nullable Worker worker, @Nullable ThreadState threadState) {
        this.thread = thread;
        this.worker = worker;
        this.threadState = threadState;
    }

    /**
     * Watches a pool's thread. That begins before the thread starts, since a JVM that is about to end might never get to
     * run it, and the monitor must know that handlers are on their way.
     */
    static WatchedThread ofWorker(Worker worker, Thread thread, MonitorIntake intake) {
        return new WatchedThread(thread, worker, null).showTo(intake);
    }

    /** For a pool whose tasks may block: the monitor is not told of the thread. */
    public static WatchedThread ofAsyncWorker(Worker worker, Thread thread) {
        return new WatchedThread(thread, worker, null);
    }

    /** Watches the current thread, which is about to run a turn. */
    public static WatchedThread borrow(ThreadState threadState, MonitorIntake intake) {
        return new WatchedThread(Thread.currentThread(), null, threadState).showTo(intake);
    }

    private WatchedThread showTo(MonitorIntake intake) {
        unwatch = intake.watch(this);
        return this;
    }

    @Override
    public void awake() {
        if (threadState == null) {
            ThreadState own = ThreadState.get();
            own.worker = worker;
            threadState = own;
        }
    }

    @Override
    public void ended() {
        unwatch.run();
    }

    @Override
    public Thread thread() {
        return thread;
    }

    @Override
    public SchedulerThread.@Nullable Handler running() {
        ThreadState current = threadState;
        Turn turn = current == null ? null : current.turn;
        return turn == null ? null : turn.running();
    }

    @Override
    public boolean isAtWork() {
        return worker == null || worker.pool().isAtWork();
    }
}

package io.promisewatch.internal.pool;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.internal.UncaughtExceptions;
import io.promisewatch.monitor.internal.intake.SchedulerThread;
import io.promisewatch.monitor.internal.support.OnDemandThread;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One of a {@link WorkerPool}'s threads. It keeps its own place in the pool's counts. */
public final class Worker extends OnDemandThread {
    private static final long KEEP_ALIVE = TimeUnit.SECONDS.toNanos(5);

    private static final int PAUSES_PER_SPIN = 64;

    private final WorkerPool pool;
    private final TaskQueue.Reader reader;
    private final BlockDetector detector;
    private volatile @Nullable WorkerListener listener;
    private boolean isSearching;

    /** True from when it is recruited until it falls asleep. */
    volatile boolean woken;

    // Each of these takes it out of the active count. They change under the pool's lock, and exclude each other.
    private volatile boolean awaiting;
    private volatile boolean replaced;

    Worker(WorkerPool pool, String name, int number) {
        super(name + "-" + number);
        this.pool = pool;
        detector = new BlockDetector(pool.size);
        reader = pool.queue.new Reader(number);
    }

    /** Returns the pool that it belongs to. */
    public WorkerPool pool() {
        return pool;
    }

    /** Called by its thread before that waits for a promise. Another thread takes its place meanwhile. */
    public void beginWait() {
        if (pool.baton != null) {
            pool.baton.unlock();
        }
        synchronized (pool) {
            awaiting = true;
            leaveActive();
        }
        pool.wakeForBacklog();
    }

    /** Ends {@link #beginWait}. */
    public void endWait() {
        synchronized (pool) {
            awaiting = false;
            pool.active.incrementAndGet();
        }
        if (pool.baton != null) {
            pool.baton.lock();
        }
    }

    boolean isAwaiting() {
        return awaiting;
    }

    SchedulerThread.@Nullable Handler running() {
        WorkerListener current = listener;
        return current == null ? null : current.running();
    }

    /** Returns whether it has been replaced now. */
    boolean replaceIfBlockedIn(SchedulerThread.Handler handler) {
        Thread thread = thread();
        return thread != null
                && !replaced
                && pool.extraThreads.availablePermits() > 0
                && detector.isBlocked(thread, handler)
                && running() == handler
                && replace();
    }

    /** Gives its place to another thread until its task is over. The task may be over already, which does no harm. */
    boolean replace() {
        synchronized (pool) {
            if (!woken || awaiting || replaced || !pool.extraThreads.tryAcquire()) {
                return false;
            }
            replaced = true;
            pool.active.decrementAndGet();
        }
        pool.wakeForBacklog();
        return true;
    }

    /** A worker that was replaced has left the count already. */
    @GuardedBy("pool")
    private void leaveActive() {
        if (replaced) {
            replaced = false;
            pool.extraThreads.release();
        } else {
            pool.active.decrementAndGet();
        }
    }

    private void rejoin() {
        synchronized (pool) {
            replaced = false;
            pool.extraThreads.release();
            pool.active.incrementAndGet();
        }
    }

    @Override
    protected void starting(Thread fresh) {
        listener = pool.listeners.apply(this, fresh);
        pool.starting(this);
    }

    @Override
    protected boolean launch(Thread fresh) {
        return pool.launcher.test(fresh);
    }

    @Override
    protected long pauseNanos() {
        return woken ? 0 : UNTIL_WOKEN;
    }

    @Override
    protected boolean work() {
        if (!woken) {
            return false;
        }
        Objects.requireNonNull(listener).awake();
        isSearching = true;
        while (runNext()) {
            // One task's interrupt must not reach the next.
            Thread.interrupted();
        }
        synchronized (pool) {
            woken = false;
            pool.fellAsleep(this);
            leaveActive();
            stopSearching();
        }
        pool.wakeForBacklog();
        return true;
    }

    @Override
    protected boolean isIdle() {
        return !woken;
    }

    @Override
    protected long lingerNanos() {
        return pool.closed ? 0 : KEEP_ALIVE;
    }

    @Override
    protected void ended() {
        Objects.requireNonNull(listener).ended();
        pool.ended(this);
    }

    /** A method of its own, so that no local variable keeps a finished task alive. */
    private boolean runNext() {
        if (replaced) {
            rejoin();
        }
        Runnable task = pool.active.get() > pool.size ? null : search();
        if (task == null) {
            return false;
        }
        if (stopSearching()) {
            pool.wakeForBacklog();
        }
        if (pool.baton != null) {
            pool.baton.lock();
        }
        try {
            task.run();
        } catch (Throwable error) {
            UncaughtExceptions.report(error);
        } finally {
            if (pool.baton != null) {
                pool.baton.unlock();
            }
        }
        return true;
    }

    private @Nullable Runnable search() {
        Runnable task = reader.poll();
        if (task == null && !isSearching) {
            isSearching = pool.searching.compareAndSet(0, 1);
        }
        for (int left = pool.spins; task == null && isSearching && left > 0; left--) {
            // Not at once, which would take the queue's cache line from the writer for every task.
            for (int pauses = 0; pauses < PAUSES_PER_SPIN; pauses++) {
                Thread.onSpinWait();
            }
            task = reader.poll();
        }
        return task;
    }

    private boolean stopSearching() {
        boolean was = isSearching;
        if (was) {
            isSearching = false;
            pool.searching.decrementAndGet();
        }
        return was;
    }
}

package io.promisewatch;

import io.promisewatch.monitor.internal.intake.MonitorIntake;
import io.promisewatch.monitor.internal.support.Threads;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Daemon threads, started on demand, that take tasks from a shared queue. A thread that awaits a promise does not count
 * towards the size, so the tasks that it waits for always get a thread.
 *
 * <p>{@code ForkJoinPool} would not do: its threads serve their own queues first, so that endless loops starve
 * everything that comes from outside, and it cannot be an event loop whose handlers may wait.
 */
final class WorkerPool implements Executor {
    private static final long KEEP_ALIVE = TimeUnit.SECONDS.toNanos(5);

    /** Looking for a task a little longer is far cheaper than being woken for it. */
    private static final int SPINS = Runtime.getRuntime().availableProcessors() > 1 ? 12 : 0;

    private static final int PAUSES_PER_SPIN = 64;

    private final String name;
    private final int size;
    private final @Nullable MonitorIntake recorder;

    /** Held while an event loop's task runs. It matters when a handler's wait is over and a stand-in is at work. */
    private final @Nullable ReentrantLock baton;

    private final TaskQueue queue;

    /** The threads that are looking for a task. While there is one, a new task needs to wake nobody. */
    private final AtomicInteger searching = new AtomicInteger();

    /** The threads that are neither asleep nor waiting for a promise. */
    private final AtomicInteger active = new AtomicInteger();

    // Guarded by this.
    private final Deque<Worker> asleep = new ArrayDeque<>();
    private int started;
    private WeakReference<@Nullable Runnable> lastSeenFirst = new WeakReference<>(null);
    private long firstSince;

    private volatile boolean closed;

    private WorkerPool(String name, int size, @Nullable MonitorIntake recorder, @Nullable ReentrantLock baton) {
        this.name = name;
        this.size = size;
        this.queue = new TaskQueue(recorder == null ? 1 : size);
        this.recorder = recorder;
        this.baton = baton;
    }

    static WorkerPool forHandlers(int size, MonitorIntake recorder) {
        return new WorkerPool("pool", size, recorder, null);
    }

    static WorkerPool eventLoop(MonitorIntake recorder) {
        return new WorkerPool("event-loop", 1, recorder, new ReentrantLock(true));
    }

    static WorkerPool forBlockingWork(int size) {
        return new WorkerPool("async", size, null, null);
    }

    @Override
    public void execute(Runnable task) {
        queue.add(task, ThreadState.get().submitted++);
        wakeIfNeeded();
    }

    int queued() {
        return queue.size();
    }

    /** Whether a task or a thread is waiting for its chance. */
    boolean isContended() {
        return !queue.isEmpty() || active.get() > size;
    }

    /** Called by one of its threads before that waits for a promise. */
    void beginWait() {
        if (baton != null) {
            baton.unlock();
        }
        active.decrementAndGet();
        wakeForBacklog();
    }

    void endWait() {
        active.incrementAndGet();
        if (baton != null) {
            baton.lock();
        }
    }

    /**
     * Called from time to time by a handler that waits. If the queue has not moved, its first task gets a spare thread:
     * the others may all be blocked on a lock that this handler holds.
     */
    void rescueStalled() {
        Runnable first = queue.peek();
        long now = System.nanoTime();
        synchronized (this) {
            if (first == null || !lastSeenFirst.refersTo(first)) {
                lastSeenFirst = new WeakReference<>(first);
                firstSince = now;
                return;
            }
            if (now - firstSince < AwaitReaction.PATIENCE_NANOS) {
                return;
            }
        }
        if (queue.remove(first) && Threads.tryStart(name + "-spare", first) == null) {
            execute(first);
        }
    }

    /** Lets its threads end as soon as they are idle. It still runs what it is given. */
    synchronized void close() {
        closed = true;
        asleep.forEach(worker -> LockSupport.unpark(worker.thread));
    }

    // A producer adds and then reads the counts; a thread lowers a count and then reads the queue. One sees the other.

    private void wakeForBacklog() {
        if (!queue.isEmpty()) {
            wakeIfNeeded();
        }
    }

    private void wakeIfNeeded() {
        if (searching.get() == 0 && active.get() < size) {
            LockSupport.unpark(recruit());
        }
    }

    private synchronized @Nullable Thread recruit() {
        if (searching.get() > 0 || active.get() >= size) {
            return null;
        }
        active.incrementAndGet();
        searching.incrementAndGet();
        Worker worker = asleep.poll();
        if (worker != null) {
            worker.woken = true;
            return worker.thread;
        }
        if (!new Worker(name + "-" + ++started).start()) {
            // The task stays queued for the next thread that is free.
            active.decrementAndGet();
            searching.decrementAndGet();
        }
        return null;
    }

    private final class Worker {
        final Thread thread;
        private final WatchedThread watched;
        private final Runnable unwatch;
        private final TaskQueue.Reader reader = queue.new Reader(started);
        private boolean isSearching = true;
        volatile boolean woken;

        Worker(String threadName) {
            thread = Threads.daemon(threadName, this::work);
            watched = new WatchedThread(thread, () -> active.get() > 0);
            // Here and not on the new thread, which a JVM that is about to end might never get to run.
            unwatch = recorder == null ? () -> {} : recorder.watch(watched);
        }

        boolean start() {
            boolean running = Threads.tryStart(thread);
            if (!running) {
                unwatch.run();
            }
            return running;
        }

        private void work() {
            ThreadState threadState = ThreadState.get();
            threadState.pool = WorkerPool.this;
            watched.threadState = threadState;
            try {
                do {
                    while (runNext()) {
                        // A handler's interrupt is no business of the next one.
                        Thread.interrupted();
                    }
                } while (sleep());
            } finally {
                unwatch.run();
            }
        }

        /** A method of its own, so that no local variable keeps a finished task alive. */
        private boolean runNext() {
            Runnable task = active.get() > size ? null : search();
            if (task == null) {
                return false;
            }
            if (stopSearching()) {
                wakeForBacklog();
            }
            if (baton != null) {
                baton.lock();
            }
            try {
                task.run();
            } catch (Throwable error) {
                UncaughtExceptions.report(error);
            } finally {
                if (baton != null) {
                    baton.unlock();
                }
            }
            return true;
        }

        private @Nullable Runnable search() {
            Runnable task = reader.poll();
            if (task == null && !isSearching) {
                isSearching = searching.compareAndSet(0, 1);
            }
            for (int spins = SPINS; task == null && isSearching && spins > 0; spins--) {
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
                searching.decrementAndGet();
            }
            return was;
        }

        /** Returns false if the thread has been idle for long enough to end. */
        private boolean sleep() {
            synchronized (WorkerPool.this) {
                woken = false;
                asleep.push(this);
                active.decrementAndGet();
                stopSearching();
            }
            wakeForBacklog();
            long deadline = System.nanoTime() + KEEP_ALIVE;
            while (!woken && !closed && deadline - System.nanoTime() > 0) {
                LockSupport.parkNanos(this, deadline - System.nanoTime());
                Thread.interrupted();
            }
            if (!woken) {
                synchronized (WorkerPool.this) {
                    if (!woken) {
                        asleep.removeLastOccurrence(this);
                        return false;
                    }
                }
            }
            isSearching = true;
            return true;
        }
    }
}

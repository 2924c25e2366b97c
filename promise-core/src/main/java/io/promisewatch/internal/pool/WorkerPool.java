package io.promisewatch.internal.pool;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.monitor.internal.support.Threads;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Daemon threads, started on demand, that take tasks from a shared queue. A thread that awaits a promise does not count
 * towards the size, so the tasks that it waits for always get a thread. Nor does one that {@link PoolWatchdog} has found
 * blocked, as long as the pool has an extra thread left to replace it with. Threads that are no longer needed end after
 * five seconds.
 *
 * <p>{@code ForkJoinPool} would not do: its threads serve their own queues first, so that endless loops starve
 * everything that comes from outside, and it cannot be an event loop whose handlers may wait.
 */
public final class WorkerPool implements Executor {
    /** How long a task may sit in a queue, while a handler awaits, before a spare thread takes it. */
    public static final long PATIENCE_NANOS = 20_000_000;

    /** Looking for a task a little longer is far cheaper than being woken for it. */
    private static final int SPINS = Runtime.getRuntime().availableProcessors() > 1 ? 12 : 0;

    private final String name;
    final int size;
    final int spins;
    final BiFunction<Worker, Thread, WorkerListener> listeners;

    /**
     * Only an event loop has one, and holds it while a task runs. When a handler's wait is over, another thread may be
     * running the loop in its place, and the two must not overlap.
     */
    final @Nullable ReentrantLock baton;

    final TaskQueue queue;

    /** A permit for each blocked worker that may yet be replaced. */
    final Semaphore extraThreads;

    private final @Nullable Watchdog watchdog;

    /** Starts a thread. The race checks put their own here, and run the thread's code themselves. */
    Predicate<Thread> launcher = Threads::tryStart;

    /** The threads that are looking for a task. While there is one, a new task needs to wake nobody. */
    final AtomicInteger searching = new AtomicInteger();

    /** The threads that are neither asleep, nor waiting for a promise, nor replaced. */
    final AtomicInteger active = new AtomicInteger();

    /** The latest to fall asleep comes first, so that the others stay idle and end. */
    @GuardedBy("this")
    private final Deque<Worker> asleep = new ArrayDeque<>();

    @GuardedBy("this")
    private final Set<Worker> workers = new LinkedHashSet<>();

    @GuardedBy("this")
    private int started;

    @GuardedBy("this")
    private WeakReference<@Nullable Runnable> lastSeenFirst = new WeakReference<>(null);

    @GuardedBy("this")
    private long firstSince;

    volatile boolean closed;

    private WorkerPool(
            String name,
            int size,
            int spins,
            TaskQueue queue,
            @Nullable ReentrantLock baton,
            Semaphore extraThreads,
            @Nullable BacklogWarning warning,
            BiFunction<Worker, Thread, WorkerListener> listeners) {
        this.name = name;
        this.size = size;
        this.spins = spins;
        this.queue = queue;
        this.baton = baton;
        this.extraThreads = extraThreads;
        this.watchdog = warning == null ? null : new PoolWatchdog(this, warning);
        this.listeners = listeners;
    }

    /**
     * Returns a pool for many short tasks, which it starts roughly in order.
     *
     * @param extraThreads how many blocked workers it may replace at once; pools may share this
     * @param warning null for a pool that no watchdog looks at
     */
    public static WorkerPool forHandlers(
            String name,
            int size,
            Semaphore extraThreads,
            @Nullable BacklogWarning warning,
            BiFunction<Worker, Thread, WorkerListener> listeners) {
        return new WorkerPool(name, size, SPINS, new TaskQueue(size), null, extraThreads, warning, listeners);
    }

    /** Returns a pool that runs one task at a time, in order. */
    public static WorkerPool eventLoop(BacklogWarning warning, BiFunction<Worker, Thread, WorkerListener> listeners) {
        return new WorkerPool(
                "event-loop",
                1,
                SPINS,
                new TaskQueue(1),
                new ReentrantLock(true),
                new Semaphore(0),
                warning,
                listeners);
    }

    /**
     * Returns a pool for tasks that block, which it starts in order. Its idle threads do not spin: the thread that a
     * task's result wakes is often put on the same core, and would wait for the spinning to end.
     */
    public static WorkerPool forBlockingWork(int size, BiFunction<Worker, Thread, WorkerListener> listeners) {
        return new WorkerPool("async", size, 0, new TaskQueue(1), null, new Semaphore(0), null, listeners);
    }

    @Override
    public void execute(Runnable task) {
        execute(task, 0);
    }

    /** {@code submitted} counts the calling thread's tasks, by which they are spread over the queue's shards. */
    public void execute(Runnable task, int submitted) {
        queue.add(task, submitted);
        wakeIfNeeded();
    }

    /** Returns how many tasks wait for a thread. */
    public int queued() {
        return queue.size();
    }

    /** Whether a task is queued, or more threads are at work than the size allows. */
    public boolean isContended() {
        return !queue.isEmpty() || active.get() > size;
    }

    /** Whether a new task would have to wait. */
    public boolean isFull() {
        return active.get() >= size || hasQueued();
    }

    /** Whether at most half of the threads that it may have are at work. */
    public boolean isHalfFree() {
        return active.get() <= size / 2;
    }

    boolean hasQueued() {
        return !queue.isEmpty();
    }

    synchronized List<Worker> workers() {
        return List.copyOf(workers);
    }

    /** Whether any thread is running a task or looking for one. */
    public boolean isAtWork() {
        return active.get() > 0;
    }

    /**
     * Called from time to time by a handler that waits. If the queue has not moved, its first task gets a spare thread:
     * the others may all be blocked on a lock that this handler holds.
     */
    public void rescueStalled() {
        Runnable first = queue.peek();
        long now = System.nanoTime();
        synchronized (this) {
            if (first == null || !lastSeenFirst.refersTo(first)) {
                lastSeenFirst = new WeakReference<>(first);
                firstSince = now;
                return;
            }
            if (now - firstSince < PATIENCE_NANOS) {
                return;
            }
        }
        if (queue.remove(first) && Threads.tryStart(name + "-spare", first) == null) {
            execute(first);
        }
    }

    /** Lets its threads end as soon as they are idle. It still runs what it is given. */
    public synchronized void close() {
        closed = true;
        asleep.forEach(Worker::hurry);
    }

    // A producer adds and then reads the counts; a thread lowers a count and then reads the queue. One sees the other.

    void wakeForBacklog() {
        if (!queue.isEmpty()) {
            wakeIfNeeded();
        }
    }

    private void wakeIfNeeded() {
        if (searching.get() > 0) {
            return;
        }
        Worker worker = active.get() < size ? recruit() : null;
        if (worker == null && watchdog != null) {
            watchdog.arm();
        } else if (worker != null && !worker.wake() && worker.woken) {
            // The JVM can start no more threads. The task stays queued for the next one that is free.
            active.decrementAndGet();
            searching.decrementAndGet();
        }
    }

    private synchronized @Nullable Worker recruit() {
        if (searching.get() > 0 || active.get() >= size) {
            return null;
        }
        active.incrementAndGet();
        searching.incrementAndGet();
        Worker worker = asleep.isEmpty() ? new Worker(this, name, ++started) : asleep.pop();
        worker.woken = true;
        return worker;
    }

    synchronized void starting(Worker worker) {
        workers.add(worker);
    }

    synchronized void fellAsleep(Worker worker) {
        asleep.push(worker);
    }

    synchronized void ended(Worker worker) {
        asleep.removeLastOccurrence(worker);
        workers.remove(worker);
    }
}

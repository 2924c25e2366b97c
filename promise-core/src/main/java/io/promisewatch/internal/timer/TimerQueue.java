package io.promisewatch.internal.timer;

import io.promisewatch.internal.UncaughtExceptions;
import io.promisewatch.monitor.internal.support.OnDemandThread;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks at their time, on one thread. Most timeouts are set and soon cancelled, so both are cheap: threads use
 * different heaps, and the timer thread is woken only for a task that is due before it would wake anyway.
 */
public final class TimerQueue extends OnDemandThread {
    private static final long MAX_SLEEP = TimeUnit.SECONDS.toNanos(1);
    private static final int STRIPES =
            Integer.highestOneBit(Runtime.getRuntime().availableProcessors()) * 4;

    /** All engines share it. */
    public static final TimerQueue INSTANCE = new TimerQueue();

    /** The first and the last stay empty: they share a cache line with whatever the collector puts beside them. */
    private final TimerHeap[] heaps = new TimerHeap[STRIPES + 2];

    /** When the thread will look at the heaps next, at the latest. */
    private volatile long wakesAt;

    private volatile boolean endWhenEmpty;

    /** A task that is waiting for its time. */
    public interface Cancellable {
        /** Lets go of the task at once. It does nothing if the task has begun. */
        void cancel();
    }

    private TimerQueue() {
        super("timer");
        Arrays.setAll(heaps, unused -> new TimerHeap.Padded());
    }

    /** Runs the task, which must not block, after so many nanoseconds. */
    public Cancellable schedule(long delayNanos, Runnable task) {
        long due = System.nanoTime() + Math.max(0, Math.min(delayNanos, Long.MAX_VALUE / 4));
        Cancellable timer = heaps[1 + ((int) Thread.currentThread().getId() & (STRIPES - 1))].add(due, task);
        if (thread() == null || due - wakesAt < 0) {
            wake();
        }
        return timer;
    }

    /** Takes the matching tasks out and returns them. The thread ends now if no others are left. */
    public List<Runnable> remove(Predicate<Runnable> matching) {
        List<Runnable> removed = new ArrayList<>();
        for (TimerHeap heap : heaps) {
            removed.addAll(heap.remove(matching));
        }
        endWhenEmpty = true;
        hurry();
        return removed;
    }

    /** Returns how many tasks are waiting. */
    public int size() {
        return Arrays.stream(heaps).mapToInt(TimerHeap::size).sum();
    }

    @Override
    protected void starting(Thread fresh) {
        endWhenEmpty = false;
        wakesAt = System.nanoTime();
    }

    @Override
    protected long pauseNanos() {
        return wakesAt - System.nanoTime();
    }

    @Override
    protected boolean work() {
        for (boolean fired = false; ; fired = true) {
            // Far off during the search, so that any task which the search may miss wakes the thread again.
            wakesAt = System.nanoTime() + 2 * MAX_SLEEP;
            TimerHeap.Entry first = earliest();
            long now = System.nanoTime();
            if (first == null || first.due - now > 0) {
                wakesAt = now + (first == null ? MAX_SLEEP : Math.min(first.due - now, MAX_SLEEP));
                return fired || first != null;
            }
            fire(first);
        }
    }

    @Override
    protected boolean isIdle() {
        return size() == 0;
    }

    @Override
    protected long lingerNanos() {
        return endWhenEmpty ? 0 : MAX_SLEEP;
    }

    private TimerHeap.@Nullable Entry earliest() {
        TimerHeap.Entry earliest = null;
        for (TimerHeap heap : heaps) {
            TimerHeap.Entry first = heap.first();
            earliest = earliest == null || (first != null && first.isBefore(earliest)) ? first : earliest;
        }
        return earliest;
    }

    private static void fire(TimerHeap.Entry entry) {
        Runnable task = entry.take();
        try {
            if (task != null) {
                task.run();
            }
        } catch (Throwable error) {
            UncaughtExceptions.report(error);
        }
    }
}

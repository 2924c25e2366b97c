package io.promisewatch;

import io.promisewatch.monitor.internal.support.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Real time. Most timeouts are set and soon cancelled, so both are cheap: threads use different heaps, and the timer's
 * thread is woken only for a timer that is due before it would wake anyway.
 */
final class SystemClock implements EngineClock {

    private static final long MAX_SLEEP = TimeUnit.SECONDS.toNanos(1);

    private static final int STRIPES =
            Integer.highestOneBit(Runtime.getRuntime().availableProcessors()) * 4;

    static final SystemClock INSTANCE = new SystemClock();

    /** The first and the last stay empty: they share a cache line with whatever the collector puts beside them. */
    private final TimerHeap[] heaps = new TimerHeap[STRIPES + 2];

    private volatile @Nullable Thread thread;

    /** When the thread will look at the heaps next, at the latest. */
    private volatile long wakesAt;

    private volatile boolean endWhenEmpty;

    private SystemClock() {
        Arrays.setAll(heaps, unused -> new TimerHeap.Padded());
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public Timer schedule(long delayNanos, Runnable task) {
        long due = System.nanoTime() + Math.max(0, Math.min(delayNanos, Long.MAX_VALUE / 4));
        Timer timer = heaps[1 + ((int) Thread.currentThread().getId() & (STRIPES - 1))].add(due, task);
        Thread current = thread;
        if (current == null) {
            start();
        } else if (due - wakesAt < 0) {
            LockSupport.unpark(current);
        }
        return timer;
    }

    /** Takes the matching tasks out and returns them. The thread ends now if no others are left. */
    List<Runnable> remove(Predicate<Runnable> matching) {
        List<Runnable> removed = new ArrayList<>();
        for (TimerHeap heap : heaps) {
            removed.addAll(heap.remove(matching));
        }
        endWhenEmpty = true;
        LockSupport.unpark(thread);
        return removed;
    }

    int size() {
        return Arrays.stream(heaps).mapToInt(TimerHeap::size).sum();
    }

    private synchronized void start() {
        if (thread == null) {
            endWhenEmpty = false;
            thread = Threads.tryStart("timer", this::run);
        } else {
            LockSupport.unpark(thread);
        }
    }

    private void run() {
        ThreadState threadState = ThreadState.get();
        threadState.isTimer = true;
        long busyAt = System.nanoTime();
        while (threadState.isTimer) {
            // Far off during the search, so that any timer which the search may miss wakes the thread again.
            wakesAt = System.nanoTime() + 2 * MAX_SLEEP;
            TimerHeap.Entry first = earliest();
            long now = System.nanoTime();
            if (first != null && first.due - now <= 0) {
                fire(first);
            } else if (first == null && (endWhenEmpty || now - busyAt > MAX_SLEEP) && retire()) {
                threadState.isTimer = false;
            } else {
                long sleep = first == null ? MAX_SLEEP : Math.min(first.due - now, MAX_SLEEP);
                wakesAt = now + sleep;
                LockSupport.parkNanos(this, sleep);
                Thread.interrupted();
            }
            busyAt = first == null ? busyAt : now;
        }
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

    private synchronized boolean retire() {
        // Cleared before the last look: whoever adds a timer after that look then sees no thread, and starts one.
        thread = null;
        if (size() > 0) {
            thread = Thread.currentThread();
        }
        return thread == null;
    }
}

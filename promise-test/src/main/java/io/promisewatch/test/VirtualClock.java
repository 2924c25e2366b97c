package io.promisewatch.test;

import static java.util.Objects.requireNonNull;

import io.promisewatch.EngineClock;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A clock that stands still until it is told to run its next timer. */
final class VirtualClock implements EngineClock {
    private record Entry(long due, long order, Runnable task) {}

    private final NavigableSet<Entry> timers =
            new TreeSet<>(Comparator.comparingLong(Entry::due).thenComparingLong(Entry::order));
    private long scheduled;
    private volatile long now;

    @Override
    public long nanoTime() {
        return now;
    }

    @Override
    public synchronized Timer schedule(long delayNanos, Runnable task) {
        Entry entry = new Entry(after(delayNanos), scheduled++, task);
        timers.add(entry);
        return () -> cancel(entry);
    }

    private synchronized void cancel(Entry entry) {
        timers.remove(entry);
    }

    /** Returns the time after so many nanoseconds, or the end of time. */
    long after(long nanos) {
        long start = now;
        return start + Math.min(nanos, Long.MAX_VALUE - start);
    }

    /** Moves to the first timer that is due by then, and returns its task. Without one, it returns null. */
    synchronized @Nullable Runnable nextBy(long end) {
        if (timers.isEmpty() || timers.first().due > end) {
            return null;
        }
        Entry next = requireNonNull(timers.pollFirst());
        moveTo(next.due);
        return next.task;
    }

    synchronized void moveTo(long time) {
        now = Math.max(now, time);
    }

    synchronized int timers() {
        return timers.size();
    }
}

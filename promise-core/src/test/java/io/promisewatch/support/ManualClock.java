package io.promisewatch.support;

import io.promisewatch.EngineClock;
import java.time.Duration;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;

/** A clock that only a test moves. Timers run on the thread that moves it. */
public final class ManualClock implements EngineClock {
    private record Entry(long due, long order, Runnable task) {}

    private final NavigableSet<Entry> timers =
            new ConcurrentSkipListSet<>(Comparator.comparingLong(Entry::due).thenComparingLong(Entry::order));
    private final AtomicLong scheduled = new AtomicLong();
    private volatile long now;

    @Override
    public long nanoTime() {
        return now;
    }

    @Override
    public Timer schedule(long delayNanos, Runnable task) {
        Entry entry = new Entry(now + delayNanos, scheduled.incrementAndGet(), task);
        timers.add(entry);
        return () -> timers.remove(entry);
    }

    public void advance(Duration duration) {
        Entry end = new Entry(now + duration.toNanos(), Long.MAX_VALUE, null);
        for (Entry due = timers.headSet(end, true).pollFirst();
                due != null;
                due = timers.headSet(end, true).pollFirst()) {
            now = Math.max(now, due.due);
            due.task.run();
        }
        now = end.due;
    }

    public int timers() {
        return timers.size();
    }
}

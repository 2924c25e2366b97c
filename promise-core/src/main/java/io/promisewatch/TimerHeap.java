package io.promisewatch;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A binary heap of timers whose entries know their place, so that a cancelled one leaves at once. */
final class TimerHeap {
    private static final int MIN_TRIMMED = 1024;

    private final ArrayList<Entry> entries = new ArrayList<>();
    private long added;
    private int largest;

    final class Entry implements EngineClock.Timer {
        final long due;
        private final long order;
        private @Nullable Runnable task;
        private int index;

        private Entry(long due, long order, Runnable task) {
            this.due = due;
            this.order = order;
            this.task = task;
        }

        boolean isBefore(Entry other) {
            return due == other.due ? order < other.order : due - other.due < 0;
        }

        @Override
        public void cancel() {
            take();
        }

        /** Removes it. Returns its task to the first caller only. */
        @Nullable
        Runnable take() {
            synchronized (TimerHeap.this) {
                Runnable taken = task;
                if (taken != null) {
                    task = null;
                    removeAt(index);
                }
                return taken;
            }
        }
    }

    synchronized Entry add(long due, Runnable task) {
        Entry entry = new Entry(due, added++, task);
        entries.add(entry);
        largest = Math.max(largest, entries.size());
        place(entry, entries.size() - 1);
        return entry;
    }

    synchronized @Nullable Entry first() {
        return entries.isEmpty() ? null : entries.get(0);
    }

    synchronized int size() {
        return entries.size();
    }

    synchronized List<Runnable> remove(Predicate<Runnable> matching) {
        List<Runnable> removed = new ArrayList<>();
        for (Entry entry : List.copyOf(entries)) {
            if (matching.test(Objects.requireNonNull(entry.task))) {
                removed.add(Objects.requireNonNull(entry.take()));
            }
        }
        return removed;
    }

    private void removeAt(int index) {
        Entry last = entries.remove(entries.size() - 1);
        if (index < entries.size()) {
            place(last, index);
        }
        if (largest > MIN_TRIMMED && entries.size() < largest / 4) {
            entries.trimToSize();
            largest = entries.size();
        }
    }

    /** Puts the entry into the hole at {@code start}, or as far above or below that as the order demands. */
    private void place(Entry entry, int start) {
        int hole = start;
        while (hole > 0 && entry.isBefore(entries.get((hole - 1) / 2))) {
            hole = fill(hole, (hole - 1) / 2);
        }
        for (int child = 2 * hole + 1; child < entries.size(); child = 2 * hole + 1) {
            if (child + 1 < entries.size() && entries.get(child + 1).isBefore(entries.get(child))) {
                child++;
            }
            if (!entries.get(child).isBefore(entry)) {
                break;
            }
            hole = fill(hole, child);
        }
        entries.set(hole, entry);
        entry.index = hole;
    }

    private int fill(int hole, int from) {
        Entry moved = entries.get(from);
        entries.set(hole, moved);
        moved.index = hole;
        return from;
    }
}

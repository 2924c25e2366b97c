package io.promisewatch.internal.timer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A binary heap of timers whose entries know their place, so that a cancelled one leaves at once. */
sealed class TimerHeap {
    private static final int MIN_CAPACITY = 64;

    private @Nullable Entry[] entries = new Entry[MIN_CAPACITY];
    private int size;
    private long added;

    /** Keeps the next heap off its cache line, since another thread uses that. */
    @SuppressWarnings("UnusedVariable")
    static final class Padded extends TimerHeap {
        private long p0, p1, p2, p3, p4, p5, p6, p7;
    }

    final class Entry implements TimerQueue.Cancellable {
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
        if (size == entries.length) {
            entries = Arrays.copyOf(entries, 2 * size);
        }
        place(entry, size++);
        return entry;
    }

    synchronized @Nullable Entry first() {
        return entries[0];
    }

    synchronized int size() {
        return size;
    }

    synchronized List<Runnable> remove(Predicate<Runnable> matching) {
        List<Runnable> removed = new ArrayList<>();
        for (Entry entry : IntStream.range(0, size).mapToObj(this::at).toList()) {
            if (matching.test(Objects.requireNonNull(entry.task))) {
                removed.add(Objects.requireNonNull(entry.take()));
            }
        }
        return removed;
    }

    private void removeAt(int index) {
        Entry last = at(--size);
        entries[size] = null;
        if (index < size) {
            place(last, index);
        }
        if (entries.length > MIN_CAPACITY && size < entries.length / 4) {
            entries = Arrays.copyOf(entries, entries.length / 2);
        }
    }

    /** Puts the entry into the hole at {@code start}, or as far above or below that as the order demands. */
    private void place(Entry entry, int start) {
        int hole = start;
        while (hole > 0 && entry.isBefore(at((hole - 1) / 2))) {
            hole = fill(hole, (hole - 1) / 2);
        }
        for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
            if (child + 1 < size && at(child + 1).isBefore(at(child))) {
                child++;
            }
            if (!at(child).isBefore(entry)) {
                break;
            }
            hole = fill(hole, child);
        }
        entries[hole] = entry;
        entry.index = hole;
    }

    private Entry at(int index) {
        return Objects.requireNonNull(entries[index]);
    }

    private int fill(int hole, int from) {
        Entry moved = at(from);
        entries[hole] = moved;
        moved.index = hole;
        return from;
    }
}

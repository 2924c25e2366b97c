package io.promisewatch.monitor;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Holds new rejections or pending promises for a moment. Nearly all are handled or settled within it, at the price of
 * one array slot; only the rest are promoted to a watch with a weak reference, which costs far more.
 *
 * <p>Slots are never reused. A fresh chunk lies in the young generation, where a store needs no write barrier work.
 */
final class Nursery {
    private static final int CHUNK_SIZE = 64;
    private static final Object GONE = new Object();

    private final AtomicReferenceArray<@Nullable Chunk> stripes = new AtomicReferenceArray<>(
            Integer.highestOneBit(Runtime.getRuntime().availableProcessors()) * 4);
    private final Queue<Chunk> backlog = new ConcurrentLinkedQueue<>();
    private final AtomicInteger backlogSize = new AtomicInteger();
    private final int hurryAt;
    private final int maxBacklog;
    private final Sweeper sweeper;

    interface Entry {
        /** Called before any other thread can find the entry. */
        void placed(Chunk chunk, int slot);

        /** {@code hurried} is true on the application's thread, when the monitor's has fallen behind. */
        void promote(boolean hurried);
    }

    /** A slot is null until its entry is stored, and {@code GONE} after it has left. */
    static final class Chunk {
        private final AtomicInteger claimed = new AtomicInteger();
        private final AtomicReferenceArray<@Nullable Object> slots = new AtomicReferenceArray<>(CHUNK_SIZE);
        private int size = CHUNK_SIZE;
        private boolean aged;

        void clear(int slot) {
            slots.lazySet(slot, GONE);
        }

        private boolean isEmpty() {
            for (int i = 0; i < size; i++) {
                if (slots.get(i) != GONE) {
                    return false;
                }
            }
            return true;
        }

        private int entries() {
            int entries = 0;
            for (int i = 0; i < size; i++) {
                entries += slots.get(i) instanceof Entry ? 1 : 0;
            }
            return entries;
        }
    }

    Nursery(int hurryAt, int maxEntries, Sweeper sweeper) {
        this.hurryAt = hurryAt / CHUNK_SIZE;
        this.maxBacklog = maxEntries / CHUNK_SIZE;
        this.sweeper = sweeper;
    }

    void add(Entry entry) {
        int stripe = (int) Thread.currentThread().getId() & (stripes.length() - 1);
        while (true) {
            Chunk chunk = stripes.get(stripe);
            int slot = chunk == null ? CHUNK_SIZE : chunk.claimed.getAndIncrement();
            if (chunk != null && slot < CHUNK_SIZE) {
                entry.placed(chunk, slot);
                chunk.slots.lazySet(slot, entry);
                return;
            }
            replace(stripe, chunk);
        }
    }

    private void replace(int stripe, @Nullable Chunk full) {
        if (!stripes.compareAndSet(stripe, full, new Chunk())) {
            return;
        }
        int size = full == null ? 0 : retire(full);
        // The sweeper empties every stripe before it goes to sleep, so the first entry after that comes this way.
        sweeper.wake();
        if (size > hurryAt) {
            sweeper.hurry();
        }
        if (size > maxBacklog) {
            promoteOldest(true, true);
        }
    }

    /** Returns the backlog's size, or zero if the chunk did not join it. */
    private int retire(Chunk chunk) {
        if (chunk.isEmpty()) {
            return 0;
        }
        backlog.add(chunk);
        return backlogSize.incrementAndGet();
    }

    /** Promotes the entries that were here at the last call too, or all of them. */
    void sweep(boolean all) {
        for (int stripe = 0; stripe < stripes.length(); stripe++) {
            Chunk chunk = stripes.getAndSet(stripe, null);
            if (chunk != null) {
                chunk.size = Math.min(chunk.claimed.getAndAdd(CHUNK_SIZE), CHUNK_SIZE);
                retire(chunk);
            }
        }
        for (int chunks = backlogSize.get(); chunks > 0; chunks--) {
            promoteOldest(all, false);
        }
    }

    private void promoteOldest(boolean evenIfYoung, boolean hurried) {
        Chunk chunk = backlog.poll();
        if (chunk == null) {
            return;
        }
        for (int i = 0; i < chunk.size && (evenIfYoung || chunk.aged); i++) {
            if (chunk.slots.get(i) instanceof Entry entry) {
                entry.promote(hurried);
                chunk.clear(i);
            }
        }
        chunk.aged = true;
        // It comes back if it is young, or if a thread has claimed a slot and not filled it yet.
        retire(chunk);
        backlogSize.decrementAndGet();
    }

    boolean isEmpty() {
        for (int stripe = 0; stripe < stripes.length(); stripe++) {
            if (stripes.get(stripe) != null) {
                return false;
            }
        }
        return backlogSize.get() == 0;
    }

    int size() {
        int size = backlog.stream().mapToInt(Chunk::entries).sum();
        for (int stripe = 0; stripe < stripes.length(); stripe++) {
            Chunk chunk = stripes.get(stripe);
            size += chunk == null ? 0 : chunk.entries();
        }
        return size;
    }
}

package io.promisewatch.monitor.internal.tracking;

import io.promisewatch.monitor.internal.support.RealRuntime;
import io.promisewatch.monitor.internal.support.Threads;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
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
    private static final int STRIPES = Integer.highestOneBit(RealRuntime.get().availableProcessors()) * 4;
    private static final Object GONE = new Object();

    private final AtomicReferenceArray<@Nullable Chunk> stripes = new AtomicReferenceArray<>(STRIPES);
    private final Queue<Chunk> backlog = new ConcurrentLinkedQueue<>();
    private final AtomicInteger backlogSize = new AtomicInteger();
    private final int hurryAt;
    private final int maxBacklog;
    private final Sweeper sweeper;
    private final Faults faults;
    private final Promoter promoter;

    interface Entry {
        /** Called before any other thread can find the entry. */
        void placed(Chunk chunk, int slot);
    }

    @FunctionalInterface
    interface Promoter {
        /** {@code hurried} is true on the application's thread, when the monitor's has fallen behind. */
        void promote(Entry entry, boolean hurried);
    }

    /** Which entries a sweep promotes. Each drops the chunks that have emptied. */
    enum Promotion {
        NONE,
        /** Those that were here at the last such sweep too. */
        AGED,
        ALL
    }

    /** A slot is null until its entry is stored, and {@code GONE} after it has left. */
    static final class Chunk {
        private static final AtomicIntegerFieldUpdater<Chunk> CLAIMED =
                AtomicIntegerFieldUpdater.newUpdater(Chunk.class, "claimed");
        private static final VarHandle SLOTS = MethodHandles.arrayElementVarHandle(Object[].class);

        private final @Nullable Object[] slots = new Object[CHUNK_SIZE];

        @SuppressWarnings("UnusedVariable") // used through its updater
        private volatile int claimed;

        private int size = CHUNK_SIZE;
        private boolean aged;

        private boolean offer(Entry entry) {
            int slot = CLAIMED.getAndIncrement(this);
            if (slot >= CHUNK_SIZE) {
                return false;
            }
            entry.placed(this, slot);
            SLOTS.setRelease(slots, slot, (Object) entry);
            return true;
        }

        void clear(int slot) {
            SLOTS.setRelease(slots, slot, GONE);
        }

        private @Nullable Object get(int slot) {
            return SLOTS.getAcquire(slots, slot);
        }

        private boolean isEmpty() {
            for (int i = 0; i < size; i++) {
                if (get(i) != GONE) {
                    return false;
                }
            }
            return true;
        }

        private int entries() {
            int entries = 0;
            for (int i = 0; i < size; i++) {
                entries += get(i) instanceof Entry ? 1 : 0;
            }
            return entries;
        }
    }

    Nursery(int hurryAt, int maxEntries, Sweeper sweeper, Faults faults, Promoter promoter) {
        this.faults = faults;
        this.promoter = promoter;
        this.hurryAt = hurryAt / CHUNK_SIZE;
        this.maxBacklog = maxEntries / CHUNK_SIZE;
        this.sweeper = sweeper;
    }

    void add(Entry entry) {
        int stripe = Threads.stripe() & (STRIPES - 1);
        for (Chunk chunk = stripes.get(stripe); chunk == null || !chunk.offer(entry); chunk = stripes.get(stripe)) {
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
            promoteOldest(Promotion.ALL, true);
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

    void sweep(Promotion which) {
        for (int stripe = 0; stripe < STRIPES; stripe++) {
            Chunk chunk = stripes.getAndSet(stripe, null);
            if (chunk != null) {
                chunk.size = Math.min(Chunk.CLAIMED.getAndAdd(chunk, CHUNK_SIZE), CHUNK_SIZE);
                retire(chunk);
            }
        }
        for (int chunks = backlogSize.get(); chunks > 0; chunks--) {
            promoteOldest(which, false);
        }
    }

    private void promoteOldest(Promotion which, boolean hurried) {
        Chunk chunk = backlog.poll();
        if (chunk == null) {
            return;
        }
        boolean due = which == Promotion.ALL || (which == Promotion.AGED && chunk.aged);
        try {
            for (int i = 0; i < chunk.size && due; i++) {
                if (chunk.get(i) instanceof Entry entry) {
                    faults.isolate(() -> promoter.promote(entry, hurried));
                    chunk.clear(i);
                }
            }
        } finally {
            chunk.aged |= which != Promotion.NONE;
            // It comes back if it is young, if memory ran out, or if a thread has claimed a slot and not filled it yet.
            retire(chunk);
            backlogSize.decrementAndGet();
        }
    }

    boolean isEmpty() {
        for (int stripe = 0; stripe < STRIPES; stripe++) {
            if (stripes.get(stripe) != null) {
                return false;
            }
        }
        return backlogSize.get() == 0;
    }

    int size() {
        int size = backlog.stream().mapToInt(Chunk::entries).sum();
        for (int stripe = 0; stripe < STRIPES; stripe++) {
            Chunk chunk = stripes.get(stripe);
            size += chunk == null ? 0 : chunk.entries();
        }
        return size;
    }
}

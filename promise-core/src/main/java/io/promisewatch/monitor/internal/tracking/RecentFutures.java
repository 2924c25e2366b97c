package io.promisewatch.monitor.internal.tracking;

import io.promisewatch.monitor.internal.support.RealRuntime;
import io.promisewatch.monitor.internal.support.Threads;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The agent's latest pending futures, in a ring for each group of threads. Most have completed when the ring comes round
 * or the monitor sweeps, and those cost one atomic write in all. Only the others get a place in the {@link Nursery}.
 */
final class RecentFutures {
    private static final int RING_SIZE = 256;
    private static final int RINGS =
            Math.min(64, Integer.highestOneBit(RealRuntime.get().availableProcessors()) * 4);

    private final AtomicReferenceArray<@Nullable Ring> rings = new AtomicReferenceArray<>(RINGS);
    private final Runnable onFirst;

    private static final class Ring {
        final AtomicReferenceArray<@Nullable Object> slots = new AtomicReferenceArray<>(RING_SIZE);

        /** Threads that race here share a slot, and one of them gets the other's entry back early. */
        int next;
    }

    /** {@code onFirst} must see to it that {@link #drain} is called soon. */
    RecentFutures(Runnable onFirst) {
        this.onFirst = onFirst;
    }

    /**
     * Returns the entry that has made room for this one, if any. The caller answers for that from now on.
     *
     * @param isOver tells whether an entry's future has completed
     */
    @Nullable
    Object add(Object entry, Predicate<Object> isOver) {
        int index = Threads.stripe() & (RINGS - 1);
        Ring ring = rings.get(index);
        if (ring == null) {
            ring = newRing(index);
        }
        int slot = ring.next;
        // The latest entries that are over go first: the oldest has left the processor's cache, and is slow to look at.
        // It stops at the first slot, so that each step back undoes one earlier call.
        while (slot > 0) {
            Object latest = ring.slots.get(slot - 1);
            if (latest == null || !isOver.test(latest)) {
                break;
            }
            slot--;
        }
        ring.next = (slot + 1) & (RING_SIZE - 1);
        Object older = ring.slots.getAndSet(slot, entry);
        if (older == null) {
            onFirst.run();
        }
        return older;
    }

    private Ring newRing(int index) {
        rings.compareAndSet(index, null, new Ring());
        return Objects.requireNonNull(rings.get(index));
    }

    /** Takes out every entry, each ring's oldest first. */
    void drain(Consumer<Object> taker) {
        for (int index = 0; index < RINGS; index++) {
            Ring ring = rings.get(index);
            int oldest = ring == null ? 0 : ring.next;
            for (int i = 0; ring != null && i < RING_SIZE; i++) {
                int slot = (oldest + i) & (RING_SIZE - 1);
                Object entry = ring.slots.get(slot) == null ? null : ring.slots.getAndSet(slot, null);
                if (entry != null) {
                    taker.accept(entry);
                }
            }
        }
    }

    boolean isEmpty() {
        for (int index = 0; index < RINGS; index++) {
            Ring ring = rings.get(index);
            for (int slot = 0; ring != null && slot < RING_SIZE; slot++) {
                if (ring.slots.get(slot) != null) {
                    return false;
                }
            }
        }
        return true;
    }
}

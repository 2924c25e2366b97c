package io.promisewatch.monitor.internal.tracking;

import io.promisewatch.monitor.internal.intake.PendingSource;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** A pending source's connection to the monitor. */
final class SourceTicket extends PendingSource.Ticket implements Nursery.Entry {
    private static final AtomicReferenceFieldUpdater<SourceTicket, Object> PLACE =
            AtomicReferenceFieldUpdater.newUpdater(SourceTicket.class, Object.class, "place");

    private final PendingSource source;

    /** A {@link Nursery.Chunk}, then a {@link SourceWatch}. Null once the source has settled, which is final. */
    private volatile @Nullable Object place;

    private int slot;

    SourceTicket(PendingSource source) {
        this.source = source;
    }

    @Override
    public void placed(Nursery.Chunk chunk, int slot) {
        this.slot = slot;
        PLACE.lazySet(this, chunk);
    }

    void promote(SourceTracker tracker) {
        Object from = place;
        if (from instanceof Nursery.Chunk) {
            SourceWatch watch = tracker.watch(source);
            if (PLACE.compareAndSet(this, from, watch)) {
                watch.refresh(source);
            } else {
                watch.settled();
            }
        }
    }

    @Override
    public boolean settled() {
        Object from = PLACE.getAndSet(this, null);
        if (from instanceof Nursery.Chunk chunk) {
            chunk.clear(slot);
        } else if (from instanceof SourceWatch watch) {
            watch.settled();
        }
        return from != null;
    }

    @Override
    public boolean isSettled() {
        return place == null;
    }

    @Override
    public void waitersChanged() {
        if (place instanceof SourceWatch watch) {
            watch.refresh(source);
        }
    }
}

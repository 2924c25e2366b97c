package io.promisewatch.monitor.internal.tracking;

import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.Rejection;
import io.promisewatch.monitor.internal.report.RejectionDetails;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** A rejection that the monitor will report unless a handler sees it. */
final class TrackedRejection extends Rejection implements Nursery.Entry {
    private static final AtomicReferenceFieldUpdater<TrackedRejection, Object> PLACE =
            AtomicReferenceFieldUpdater.newUpdater(TrackedRejection.class, Object.class, "place");

    private final RejectionTracker tracker;
    private final RejectionDetails failure;

    /**
     * Where the monitor keeps it: a {@link Nursery.Chunk}, then a {@link RejectionWatch.Seat}. Null once it is handled,
     * which is final.
     */
    private volatile @Nullable Object place;

    private int slot;

    TrackedRejection(RejectionTracker tracker, Throwable reason, RejectionDetails failure) {
        super(reason);
        this.tracker = tracker;
        this.failure = failure;
    }

    @Override
    public void placed(Nursery.Chunk chunk, int slot) {
        this.slot = slot;
        PLACE.lazySet(this, chunk);
    }

    void promote(boolean hurried) {
        Object from = place;
        if (from instanceof Nursery.Chunk chunk) {
            moveTo(tracker.seat(failure, hurried), from);
            chunk.clear(slot);
            // It may have changed after its seat was chosen, unseen by the thread that changed it.
            changed();
        }
    }

    private void moveTo(RejectionWatch.Seat seat, Object from) {
        if (!PLACE.compareAndSet(this, from, seat)) {
            seat.leave(failure);
        }
    }

    @Override
    public void handled() {
        Object from = place == null ? null : PLACE.getAndSet(this, null);
        if (from instanceof Nursery.Chunk chunk) {
            chunk.clear(slot);
        } else if (from instanceof RejectionWatch.Seat seat) {
            seat.leave(failure);
        }
    }

    @Override
    public void discarded(String operation) {
        if (failure.discardedBy == null) {
            failure.discardedBy = operation;
            if (place instanceof RejectionWatch.Seat seat && seat.watch().isReportedAs(IncidentKind.UNHANDLED)) {
                // Somebody has looked at it after all, so the alarm no longer holds.
                handled();
            }
            changed();
        }
    }

    @Override
    public void handleLater() {
        failure.handleLater = true;
        changed();
    }

    @Override
    public void hold() {
        if (place != null && failure.addHolds(1) == 1) {
            changed();
        }
    }

    @Override
    public void release() {
        if (place != null && failure.addHolds(-1) == 0) {
            changed();
        }
    }

    @Override
    public void passed(TraceStep step) {
        failure.last = step;
    }

    @Override
    public void named(String name) {
        if (failure.name == null) {
            failure.name = name;
        }
    }

    @Override
    public boolean lose() {
        if (place == null
                || (place instanceof RejectionWatch.Seat seat && seat.watch().isReportedAs(IncidentKind.DISCARDED))) {
            return false;
        }
        failure.doomed = true;
        changed();
        if (place instanceof RejectionWatch.Seat seat && seat.watch().loseOneIfReported()) {
            PLACE.compareAndSet(this, seat, null);
        }
        tracker.hurry();
        return true;
    }

    @Override
    public void fromFuture() {
        failure.fromFuture = true;
    }

    /** Moves to another cohort if it no longer fits its own. */
    private void changed() {
        if (place instanceof RejectionWatch.Seat current && !current.watch().fits(failure)) {
            synchronized (this) {
                while (place instanceof RejectionWatch.Seat seat
                        && !seat.watch().fits(failure)) {
                    RejectionWatch.Seat next = tracker.seat(failure, true);
                    (PLACE.compareAndSet(this, seat, next) ? seat : next).leave(failure);
                }
            }
        }
    }
}

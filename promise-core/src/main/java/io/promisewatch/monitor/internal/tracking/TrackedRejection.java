package io.promisewatch.monitor.internal.tracking;

import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.FutureVerdict;
import io.promisewatch.monitor.internal.intake.Rejection;
import io.promisewatch.monitor.internal.report.RejectionDetails;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** A rejection that the monitor will report unless a handler sees it. */
final class TrackedRejection extends Rejection implements Nursery.Entry {
    /*
     * States. The field "place" says where the monitor keeps the rejection, and only ever moves down this list:
     *
     *   in the nursery   one array slot. Most rejections are handled here, and cost nothing more.
     *   waiting          seated in a RejectionWatch, until its grace period is over or it is collected.
     *   reported         the same seat, whose watch now has an open incident.
     *   handled          no place. If it was reported, the incident is closed as handled.
     *
     * It is lost when the collector clears the seat, which only this object holds, or when lose() is called.
     *
     * What the report will say is in the RejectionDetails, and may change until the report is made: the kind, the line
     * that dropped it, how long it may wait. A watch of its own reads those when it is due. A cohort, which shares one
     * watch in a storm, was chosen by them, so each change is followed by changed(), which moves it to one that fits.
     */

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

    TrackedRejection(RejectionTracker tracker, RejectionDetails failure) {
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
            excused();
        }
    }

    @Override
    public void peeked() {
        failure.addPeeks(1);
        excused();
    }

    private void excused() {
        if (failure.excuse() != null && isReportedAs(IncidentKind.UNHANDLED)) {
            // Somebody has looked at it after all, so the alarm no longer holds.
            handled();
        }
        changed();
    }

    private boolean isReportedAs(IncidentKind kind) {
        return place instanceof RejectionWatch.Seat seat && seat.watch().isReportedAs(kind);
    }

    @Override
    public void wentOn() {
        failure.addPeeks(-1);
        changed();
    }

    @Override
    public void callbackThrew(Throwable thrown) {
        failure.callbackThrew(thrown);
        changed();
    }

    @Override
    public void heldAt(CallSite site, TraceStep step, boolean dropped) {
        failure.heldAt(site, step, dropped);
        changed();
    }

    @Override
    public boolean judged(FutureVerdict verdict) {
        failure.judged(verdict);
        boolean alarm = verdict.discardedBy() == null;
        if (alarm && isReportedAs(IncidentKind.DISCARDED)) {
            handled();
        }
        excused();
        return place != null || !alarm;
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
        changed();
    }

    @Override
    public void named(String name) {
        if (failure.name == null) {
            failure.name = name;
        }
    }

    @Override
    public boolean lose() {
        if (place == null || isReportedAs(IncidentKind.DISCARDED)) {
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
        failure.futureType = "CompletableFuture";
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

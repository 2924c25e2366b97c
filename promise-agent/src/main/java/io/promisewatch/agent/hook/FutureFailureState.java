package io.promisewatch.agent.hook;

import io.promisewatch.agent.hook.FutureRejection.End;
import org.jspecify.annotations.Nullable;

/** The part of a {@link FutureTag} that most futures never need: it decides what this future adds to its failure. */
final class FutureFailureState {
    private final FutureTag tag;
    private final HookedCall site;

    /** Set while a future that only an outside event can complete is pending. A stale read does no harm. */
    MonitorPort.@Nullable Watch watch;

    volatile @Nullable FutureRejection failure;

    /** The timeout method that was called on it. */
    volatile @Nullable String timeout;

    /** A promise answers for it. */
    volatile boolean handedOver;

    /** Written under the lock, but read by the monitor's thread, which must not wait for that. */
    volatile boolean takenByLibrary;

    // Guarded by this.
    private End counted = End.TIED;
    private boolean returnedByLibrary;
    private boolean abandoned;
    private int openJoins;
    private @Nullable String droppedBy;
    private @Nullable String lostTo;
    private @Nullable Object passedOn;

    FutureFailureState(FutureTag tag, HookedCall site, MonitorPort.@Nullable Watch watch) {
        this.tag = tag;
        this.site = site;
        this.watch = watch;
    }

    /** Takes null if a value has been forced on it. */
    synchronized void failed(@Nullable FutureRejection now) {
        FutureRejection before = failure;
        if (before != now) {
            if (before != null) {
                before.move(site, tag.traceStep, counted, End.TIED);
                counted = End.TIED;
            }
            failure = now;
            review();
        }
    }

    synchronized void takenByLibrary() {
        takenByLibrary = true;
        review();
    }

    /**
     * A library gives back a future that the application made. What it attached meanwhile was its own bookkeeping.
     * Later returns say nothing: a framework may have consumed the future in between.
     */
    synchronized void returnedByLibrary() {
        if (!returnedByLibrary) {
            returnedByLibrary = true;
            takenByLibrary = false;
            review();
        }
    }

    synchronized void peeked(String operation) {
        droppedBy = operation;
    }

    /** The step that was to take its failure on has been completed without it. */
    synchronized void abandoned(String operation) {
        abandoned = true;
        droppedBy = operation;
        review();
    }

    synchronized void joinBegan() {
        openJoins++;
    }

    /** {@code outcome} is compared later, since this future may not have heard of its own failure yet. */
    synchronized void joinEnded(String operation, @Nullable FutureRejection outcome) {
        openJoins--;
        if (passedOn == null || failure == null || passedOn != failure.id) {
            passedOn = outcome == null ? null : outcome.id;
        }
        lostTo = operation;
        review();
    }

    /** Tells the failure, if there is one yet, how things stand with this future. */
    synchronized void review() {
        FutureRejection current = failure;
        if (current == null) {
            return;
        }
        if (tag.handled) {
            current.handled();
        }
        if (takenByLibrary) {
            current.seenByLibrary();
        }
        boolean won = passedOn == current.id;
        String operation = droppedBy != null || won || openJoins > 0 ? droppedBy : lostTo;
        if (operation != null) {
            current.discardedBy(operation);
        }
        boolean tied = takenByLibrary || won || (tag.continued && !abandoned);
        End before = counted;
        counted = tied ? End.TIED : openJoins > 0 ? End.HELD : End.LOOSE;
        current.move(site, tag.traceStep, before, counted);
    }
}

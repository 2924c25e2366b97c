package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.jit.DontInline;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Starts and ends the monitor's watch of a pending future. A source first waits among the monitor's recent futures, with
 * nothing but a weak reference, since most complete before a watch could have anything to say.
 */
public final class StuckWatch {
    private StuckWatch() {}

    static void startSoon(WeakFuture source) {
        WeakFuture older = Objects.requireNonNull(source.tag.scope).watchSoon(source);
        if (older != null && !older.tag.isDone()) {
            startIfPending(older);
        }
    }

    /** Takes a source that was given to {@link #startSoon}, and whose moment is over. */
    @DontInline
    public static void startIfPending(WeakFuture source) {
        FutureTag tag = source.tag;
        Object future = tag.isDone() ? null : source.get();
        FutureModel model = FutureModels.of(future);
        if (future != null && model != null && !model.isDone(future)) {
            if (!Objects.requireNonNull(tag.site).hasBacklog()
                    || Objects.requireNonNull(tag.scope).admitsPending()) {
                pendingPart(tag, model, future, true);
                VerdictLog.staysPending(tag.site);
            } else {
                turnAway(tag, model, future);
            }
        }
    }

    /**
     * The monitor is full, and the source's line has a backlog, which must not cost several times its memory. So the future
     * is forgotten, unless the agent knows something of it that a new tag would lack. One that keeps its tag is watched once
     * a thread blocks on it.
     */
    private static void turnAway(FutureTag tag, FutureModel model, Object future) {
        tag.source = false;
        PendingFuture known = tag.pending;
        if (known != null && known.isAwaited()) {
            pendingPart(tag, model, future, true);
        } else if (!tag.continued
                && !tag.takenByLibrary
                && !tag.handled
                && !tag.isInJoin()
                && tag.stateIfAny() == null) {
            model.forget(future);
            end(tag);
            tag.markForgotten();
        }
    }

    /** Something waits for the pending future now. Has it watched, if that was put off until then. */
    public static void startIfPutOff(FutureTag tag, Object future) {
        if (!tag.source && tag.awaited == null && tag.site != null && tag.site.isOftenAbandoned()) {
            tag.source = true;
            startSoon(new WeakFuture(future, tag));
        }
    }

    /** This thread is about to block on the future, which is then watched even if it is no source. */
    public static void waitBegins(FutureTag tag, FutureModel model, Object future) {
        startIfPutOff(tag, future);
        // A task without a holder is awaited by the very call that starts it.
        BlockedThreads.add(future, pendingPart(tag, model, future, !tag.source || tag.holder == null));
        if (tag.holder != null) {
            Objects.requireNonNull(tag.scope).group.awaited();
        }
        Upstream.waitersChanged(tag);
    }

    /** This thread's wait is over: the future has completed, the time is up, or the thread was interrupted. */
    public static void waitEnds(Object future) {
        PendingFuture awaited = BlockedThreads.remove(future);
        if (awaited != null && !awaited.model.isDone(future)) {
            FutureTag tag = awaited.tag;
            tag.state().givenUp = true;
            HookedCall holder = tag.holder;
            if (holder != null) {
                Objects.requireNonNull(tag.scope).group.cutShort(holder);
            }
            awaited.waitersChanged();
            Upstream.waitersChanged(tag);
        }
    }

    /** Returns its pending part, which is made if need be. */
    static PendingFuture pendingPart(FutureTag tag, FutureModel model, Object future, boolean watched) {
        PendingFuture known;
        synchronized (tag) {
            known = tag.pending;
            known = known != null ? known : new PendingFuture(tag, model, null);
            known.standsFor(future);
            tag.pending = known;
            if (watched) {
                known.watch();
            }
        }
        VarHandle.fullFence();
        if (model.isDone(future)) {
            // Not the tag's, which the completing thread may have cleared before the watch began.
            end(tag, known);
        }
        return known;
    }

    public static void end(FutureTag tag) {
        end(tag, tag.pending);
    }

    private static void end(FutureTag tag, @Nullable PendingFuture known) {
        if (known != null) {
            known.end();
            tag.pending = null;
        }
    }
}

package io.promisewatch.agent.hook;

import io.promisewatch.agent.jit.DontInline;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Starts and ends the monitor's watch of a pending future. A source first waits among the monitor's recent futures, with
 * nothing but its tag, since most complete before a watch could have anything to say.
 */
public final class StuckWatch {
    private StuckWatch() {}

    /** Takes a source's tag, which knows its future through its upstream or its pending part. */
    static void startSoon(FutureTag source) {
        FutureTag older = Objects.requireNonNull(source.scope).watchSoon(source);
        if (older != null && !older.isDone()) {
            startIfPending(older);
        }
    }

    /** Takes a tag that was given to {@link #startSoon}, and whose moment is over. */
    @DontInline
    public static void startIfPending(FutureTag source) {
        PendingFuture known = source.pending;
        Object future =
                source.upstream instanceof WeakReference<?> own ? own.get() : known == null ? null : known.future();
        FutureModel model = FutureModels.of(future);
        if (future != null && model != null && !model.isDone(future)) {
            if (!Objects.requireNonNull(source.site).hasBacklog()
                    || Objects.requireNonNull(source.scope).admitsPending()) {
                pendingPart(source, model, future, true);
            } else {
                source.turnedAway(model, future);
            }
        }
        source.upstream = null;
    }

    /** Something waits for the pending future now. Has it watched, if that was put off until then. */
    public static void startIfPutOff(FutureTag tag, FutureModel model, Object future) {
        if (!tag.source && tag.upstream == null && tag.site != null && tag.site.isOftenAbandoned()) {
            tag.source = true;
            tag.upstream = new WeakReference<>(future);
            startSoon(tag);
            if (model.isDone(future)) {
                tag.upstream = null;
            }
        }
    }

    /** A thread is about to block on the future, so it is watched even if it is no source. Returns its pending part. */
    static PendingFuture awaited(FutureTag tag, FutureModel model, Object future) {
        startIfPutOff(tag, model, future);
        // A task without a holder is awaited by the very call that starts it.
        return pendingPart(tag, model, future, !tag.source || tag.holder == null);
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

    static void end(FutureTag tag) {
        end(tag, tag.pending);
    }

    private static void end(FutureTag tag, @Nullable PendingFuture known) {
        if (known != null) {
            known.end();
            tag.pending = null;
        }
    }
}

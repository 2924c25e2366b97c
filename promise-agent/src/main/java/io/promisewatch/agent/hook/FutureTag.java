package io.promisewatch.agent.hook;

import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** The agent's note on a future that application code has been handed. Other futures have none, and cost nothing. */
public final class FutureTag {
    /*
     * A step costs one tag of 48 bytes and one compare-and-set. What only a pending source needs is in a PendingFuture,
     * and what only a failure, a timeout or a combinator needs is in a FutureState.
     *
     * Three races are settled the same way: each side writes, fences, and then reads what the other writes, so at least
     * one sees both. Whoever tags a future then reads its result, and whoever completes it then reads its tag. Whoever
     * attaches a step, or is handed the future, sets the flags and then looks for a failure, and whoever records that
     * failure then reads the flags. Both may act, so all that follows is idempotent.
     */

    /** The {@link #upstream} of a future that stands for a promise, whose own monitor sees if it hangs. */
    public static final Object PROMISE = new Object();

    private static final AtomicReferenceFieldUpdater<FutureTag, FutureState> STATE =
            AtomicReferenceFieldUpdater.newUpdater(FutureTag.class, FutureState.class, "state");
    private static final int MAX_WALK = 128;
    private static final int DONE = 0x8000;

    /** The call that first had the future. Null if none has yet: the tag then only keeps a trace or a fact until one does. */
    public final @Nullable HookedCall site;

    /** The monitor's record of its step. Null only without a site. */
    public final @Nullable Object traceStep;

    /** Null only without a site. */
    public final @Nullable ChainScope scope;

    /** The call that had the future last. Null while the call that started it has not returned. */
    public @Nullable HookedCall holder;

    /**
     * Until it completes: the tag of the future that it waits for, an array of those of a combinator's inputs, or
     * {@link #PROMISE}. Without a site it may also be the thread that runs the future's task.
     */
    public @Nullable Object upstream;

    /** A step of the application's takes its failure on. */
    public boolean continued;

    /** The next dependent is the application's. Threads that race here only make the agent do some work twice. */
    public boolean attaching;

    /** Its holder did not use it, and nothing has been attached to it since. */
    public boolean dropped;

    /** It is kept in a field or a cache, so its trace and context may be an earlier caller's. */
    public boolean shared;

    /** The application has attached a handler, or somebody has read the failure. */
    boolean handled;

    @Nullable
    PendingFuture pending;

    private final boolean timed;

    /** Zero while it is pending. Then {@link #DONE} with the low bits of the id of the thread that runs its dependents. */
    private char completer;

    private volatile @Nullable FutureState state;

    public FutureTag(@Nullable HookedCall site, @Nullable Object traceStep, @Nullable ChainScope scope) {
        this.site = site;
        this.traceStep = traceStep;
        this.scope = scope;
        this.timed = site != null && scope != null && traceStep != null && scope.isTimed(traceStep);
    }

    /** Returns the tag for another future of the same call. */
    public FutureTag copy() {
        return new FutureTag(site, traceStep, scope);
    }

    public FutureState state() {
        if (state == null) {
            STATE.compareAndSet(this, null, new FutureState(this));
        }
        return Objects.requireNonNull(state);
    }

    public @Nullable FutureState stateIfAny() {
        return state;
    }

    /** Notes the call that has the future now. */
    public void heldBy(HookedCall call) {
        holder = call;
        dropped = call.has(CallTraits.DROPPED);
        shared |= call.has(CallTraits.FIELD | CallTraits.STORED | CallTraits.LOOKUP);
    }

    /** Notes, before it is installed, that the future's work is given to an executor; null stands for the default one. */
    public void runsOn(FutureModel model, @Nullable Object executor) {
        pending = new PendingFuture(this, model, executor != null ? executor : PendingFuture.DEFAULT_EXECUTOR);
    }

    /** Whether {@link #runsOn} was called, and the future is still pending. */
    public boolean hasExecutor() {
        PendingFuture known = pending;
        return known != null && known.executor != null;
    }

    /** Notes the thread that runs the future's work, or with null that none does any more. */
    public void runBy(@Nullable Thread thread) {
        PendingFuture known = pending;
        if (known != null) {
            known.runner = thread;
        }
    }

    /** Like {@link #install}, for a future that only an outside event can complete, and so is watched for being stuck. */
    public FutureTag installAsSource(FutureModel model, Object future) {
        if (!model.isDone(future) && Objects.requireNonNull(site).countMade()) {
            PendingFuture source = pending != null ? pending : new PendingFuture(this, model, null);
            pending = source;
            source.watch(future, true);
        }
        return install(model, future);
    }

    /** Puts it on the future, unless that has been handed out already. Returns the tag that the future has then. */
    public FutureTag install(FutureModel model, Object future) {
        if (pending != null) {
            pending.standsFor(future);
        }
        for (FutureTag known = null; !model.replaceTag(future, known, this); ) {
            known = model.tag(future);
            if (known != null && known.site != null) {
                endWatch();
                return known;
            }
            if (known != null) {
                handled = known.handled;
                if (known.state != null) {
                    state().forwardedSignal = known.state().forwardedSignal;
                }
                runBy(known.upstream instanceof Thread runner ? runner : null);
            }
        }
        if (model.isDone(future)) {
            completed(model, future, model.failure(future));
        } else if (scope != null && scope.followsWork) {
            scope.follow(this);
        }
        return this;
    }

    /** The future has its outcome; {@code failure} is null unless that is one. */
    public void completed(FutureModel model, Object future, @Nullable Throwable failure) {
        Object from = upstream;
        if (site != null
                && (failure != null || timed || state != null || pending != null || from instanceof FutureTag[])) {
            completedWithNews(site, model, future, failure, from);
        }
        if (site != null && completer == 0) {
            site.countCompleted();
        }
        upstream = null;
        completer = (char) (Thread.currentThread().getId() | DONE);
    }

    private void completedWithNews(
            HookedCall origin, FutureModel model, Object future, @Nullable Throwable failure, @Nullable Object from) {
        if (timed) {
            Objects.requireNonNull(scope).settled(Objects.requireNonNull(traceStep));
        }
        endWatch();
        FutureRejection rejection = failure != null || state != null ? state().ended(model, future, failure) : null;
        // After its own failure has counted, so that one which it takes on is never without an end.
        if (from instanceof FutureTag parent && state != null) {
            parent.changed();
            parent.waitersChanged();
        } else if (from instanceof FutureTag[] inputs && claim(inputs)) {
            for (FutureTag input : inputs) {
                input.state().joinEnded(origin.operation, rejection);
            }
        }
    }

    private synchronized boolean claim(FutureTag[] inputs) {
        boolean first = upstream == inputs;
        upstream = null;
        return first;
    }

    private void endWatch() {
        PendingFuture known = pending;
        if (known != null) {
            known.end();
            pending = null;
        }
    }

    /** A dependent has been attached to the pending future. Starts its watch, if that was put off until now. */
    public void watchIfPutOff(FutureModel model, Object future) {
        if (pending == null && site != null && site.isOftenAbandoned()) {
            awaited(model, future);
        }
    }

    /** Returns its pending part, watched for being stuck, because something is about to wait for it. */
    PendingFuture awaited(FutureModel model, Object future) {
        PendingFuture known;
        synchronized (this) {
            known = pending != null ? pending : new PendingFuture(this, model, null);
            pending = known;
            known.watch(future, site != null && site.isOftenAbandoned());
        }
        VarHandle.fullFence();
        if (model.isDone(future)) {
            known.end();
            pending = null;
        }
        return known;
    }

    /** To be called after a fence, when its flags or its dependents have changed. */
    public void changed() {
        PendingFuture source = pending;
        if (source != null) {
            source.waitersChanged();
        }
        FutureState known = state;
        if (known != null) {
            known.review();
        }
    }

    public void handle() {
        handled = true;
        VarHandle.fullFence();
        changed();
    }

    /** A dependent or a listener has been attached. Returns whether it is a library's. */
    public boolean attached() {
        if (attaching) {
            attaching = false;
            return false;
        }
        if (site != null && (dropped || !isTakenByLibrary())) {
            dropped = false;
            state().takenByLibrary();
            changed();
        }
        return true;
    }

    /** Whether a library has attached something since the application got it. */
    public boolean isTakenByLibrary() {
        FutureState known = state;
        return known != null && known.takenByLibrary;
    }

    /** Has the source of its chain count its waiters again, since one has come, or was cancelled or timed out. */
    public void waitersChanged() {
        FutureTag step = this;
        for (int i = 0; i < MAX_WALK && step.upstream instanceof FutureTag parent; i++) {
            step = parent;
        }
        PendingFuture source = step.pending;
        if (source != null) {
            source.waitersChanged();
        }
    }

    /** Returns the earliest future of its chain that is still pending, which is the one that holds the others up. */
    FutureTag root() {
        FutureTag step = this;
        for (int i = 0; i < MAX_WALK; i++) {
            FutureTag before = step.firstPendingInput();
            if (before == null) {
                break;
            }
            step = before;
        }
        return step;
    }

    private @Nullable FutureTag firstPendingInput() {
        Object from = upstream;
        if (from instanceof FutureTag[] inputs) {
            for (FutureTag input : inputs) {
                if (!input.isDone()) {
                    return input;
                }
            }
        }
        return from instanceof FutureTag parent && !parent.isDone() ? parent : null;
    }

    /** Returns the site that makes the future a signal, its own or that of the signal which it forwards, or null. */
    public @Nullable HookedCall signal() {
        FutureState known = state;
        HookedCall forwarded = known == null ? null : known.forwardedSignal;
        return site != null && site.isSignal() ? site : forwarded != null && forwarded.isSignal() ? forwarded : null;
    }

    /** Returns the site of the signal that its chain is waiting for, or null if it waits for something else. */
    public @Nullable HookedCall awaitedSignal() {
        return root().signal();
    }

    /** Whether a call has dropped it for good: code that gets it later, such as the code that completes it, changes nothing. */
    public boolean isDroppedForGood() {
        HookedCall last = holder;
        return dropped && last != null && !last.has(CallTraits.TAKES_FUTURE);
    }

    List<FutureTag> inputs() {
        Object from = upstream;
        return from instanceof FutureTag parent
                ? List.of(parent)
                : from instanceof FutureTag[] inputs ? Arrays.asList(inputs) : List.of();
    }

    /** It may lag a moment behind the future. */
    public boolean isDone() {
        return completer != 0;
    }

    /** Whether the thread may be the one that completed the future. */
    boolean mayBeCompletedBy(Thread thread) {
        return completer == (char) (thread.getId() | DONE);
    }

    /** Whether it can be expected to complete by itself, unlike a signal, a periodic job or a future that nobody was given. */
    public boolean isUnderWay() {
        FutureTag root = root();
        HookedCall origin = root.site;
        PendingFuture source = root.pending;
        return !isDone()
                && (source == null || !source.isFarOff())
                && (origin == null
                        || (root.signal() == null
                                && (!origin.has(CallTraits.HAND_MADE) || origin.has(CallTraits.CAPTURED))));
    }
}

package io.promisewatch.agent.hook;

import io.promisewatch.agent.jit.DontInline;
import io.promisewatch.agent.jit.ForceInline;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The agent's note on a future that application code has been handed. Other futures have none, and cost nothing. */
public final class FutureTag {
    /*
     * A step costs one tag of 56 bytes and one fence. What only a task or a watched future needs is in a PendingFuture,
     * and what only a failure or a timeout needs is in a FutureState.
     *
     * Three races are settled the same way: each side writes, fences, and then reads what the other writes, so at least
     * one sees both. Whoever tags a future then reads its result, and whoever completes it then reads its tag. Whoever
     * attaches a step, or is handed the future, sets the flags and then looks for a failure, and whoever records that
     * failure then reads the flags. Both may act, so all that follows is idempotent. A chained step leaves its fence and
     * its second look to the next call, and a carrier does without, since it has nothing to report.
     */

    /** The {@link #upstream} of a future that stands for a promise, whose own monitor sees if it hangs. */
    public static final Object PROMISE = new Object();

    private static final VarHandle STATE = Members.handle(FutureTag.class, "state", FutureState.class);
    private static final VarHandle UPSTREAM = Members.handle(FutureTag.class, "upstream", Object.class);
    private static final VarHandle OPEN_JOINS = Members.handle(FutureTag.class, "openJoins", int.class);
    private static final int DONE = 0x8000;

    /** The call that first had the future. Null if none has yet: the tag then only keeps a trace or a fact until one does. */
    public final @Nullable HookedCall site;

    /** The monitor's record of its step. It may be null only without a site. */
    public final @Nullable Object traceStep;

    /** It may be null only without a site. */
    public final @Nullable ChainScope scope;

    /** The call that had the future last. Null while the call that started it has not returned. */
    public @Nullable HookedCall holder;

    /**
     * Until it completes: the tag of the future that it waits for, an array of those of a combinator's inputs, or
     * {@link #PROMISE}. A source has a weak reference to its own future here until its watch starts. Without a site it may also be the
     * thread that runs the future's task.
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

    /** Its future is made for this very call, so no other thread can tag that. */
    public boolean exclusive;

    /** The application has attached a handler, or somebody has read the failure. */
    boolean handled;

    /** A library has attached something since the application got it. */
    boolean takenByLibrary;

    /** Whether only an outside event can complete it, and it is watched for all that waits further down. */
    boolean source;

    @Nullable
    PendingFuture pending;

    /** Whether even a value is news: for its timings, its site's counts, or the inputs that it joins. */
    private boolean reportsValue;

    /** Zero while it is pending. Then {@link #DONE} with the low bits of the id of the thread that runs its dependents. */
    private char completer;

    /** How many undecided combinators it is an input of. */
    private volatile int openJoins;

    private volatile @Nullable FutureState state;

    /** Makes a tag without a site. */
    public FutureTag() {
        this(null, null, null, false);
    }

    FutureTag(HookedCall site, Object traceStep, ChainScope scope) {
        this(site, traceStep, scope, site.makesSignals || scope.isTimed(traceStep));
    }

    private FutureTag(
            @Nullable HookedCall site, @Nullable Object traceStep, @Nullable ChainScope scope, boolean reportsValue) {
        this.site = site;
        this.traceStep = traceStep;
        this.scope = scope;
        this.reportsValue = reportsValue;
    }

    /** Returns the tag for a future of this call, in a scope that the call's port owns. */
    @ForceInline
    static FutureTag after(@Nullable Object parentStep, HookedCall site, MonitorPort port, ChainScope scope) {
        Object known = scope.recall(parentStep, site.serial);
        return known != null
                ? new FutureTag(site, known, scope, site.makesSignals)
                : afterRarely(parentStep, site, port, scope);
    }

    @DontInline
    private static FutureTag afterRarely(
            @Nullable Object parentStep, HookedCall site, MonitorPort port, ChainScope scope) {
        return new FutureTag(site, port.next(scope, parentStep, site.serial), scope);
    }

    /** Returns the tag for a step on this future, if its chain has gone this way before and needs no look at the monitor. */
    @ForceInline
    public @Nullable FutureTag nextAsBefore(HookedCall step) {
        ChainScope own = scope;
        Object next = own == null || shared ? null : own.recall(traceStep, step.serial);
        return next == null ? null : new FutureTag(step, next, own, step.makesSignals);
    }

    /** Returns the tag for another future of the same call. */
    public FutureTag copy() {
        return new FutureTag(site, traceStep, scope, reportsValue);
    }

    /** Returns a tag that carries its trace through a library's step, until the application gets a future again. */
    public FutureTag carrier() {
        FutureTag carrier = new FutureTag(null, traceStep, scope, false);
        carrier.shared = shared;
        carrier.upstream = this;
        return carrier;
    }

    public FutureState state() {
        if (state == null) {
            boolean unused = STATE.compareAndSet(this, (FutureState) null, new FutureState(this));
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

    /** Notes, before it is installed, that the future's work is given to an executor. */
    public void runsOn(FutureModel model, GivenExecutor executor) {
        pending = new PendingFuture(this, model, executor);
    }

    /** Notes the thread that runs the future's work, or with null that none does any more. */
    public void runBy(@Nullable Thread thread) {
        PendingFuture known = pending;
        if (known != null) {
            known.runner = thread;
        }
    }

    /** This thread begins the future's task, which the application need not have started itself. */
    public void taskRuns(FutureModel model, Object future) {
        if (pending == null && source) {
            StuckWatch.pendingPart(this, model, future, false);
        }
        runBy(Thread.currentThread());
    }

    /** Whether a thread is known to be running the future's work. */
    public boolean isBeingRun() {
        PendingFuture known = pending;
        return known != null && known.runner != null;
    }

    /** Like {@link #install}, for a future that only an outside event can complete, and so is watched for being stuck. */
    @ForceInline
    public FutureTag installAsSource(FutureModel model, Object future) {
        if (model.isDone(future) || !Objects.requireNonNull(site).countMade()) {
            return install(model, future);
        }
        source = true;
        upstream = new WeakReference<>(future);
        FutureTag installed = install(model, future);
        if (installed == this) {
            StuckWatch.startSoon(this);
        }
        return installed;
    }

    /** Like {@link #installAsSource}, for a task that its executor may yet refuse. {@link #taskAccepted} starts its watch. */
    void installAsTask(FutureModel model, Object future) {
        source = true;
        install(model, future);
    }

    /** The call that it was made for has returned. */
    void taskAccepted() {
        if (source && !isDone()) {
            StuckWatch.startSoon(this);
            letTestWait();
        }
    }

    /**
     * The monitor is full, and its line has a backlog, which must not cost several times its memory. So the future is
     * forgotten, unless the agent knows something of it that a new tag would lack. One that keeps its tag is watched once a
     * thread blocks on it.
     */
    void turnedAway(FutureModel model, Object future) {
        source = false;
        PendingFuture known = pending;
        if (known != null && known.isAwaited()) {
            StuckWatch.pendingPart(this, model, future, true);
        } else if (!continued && !takenByLibrary && !handled && !isInJoin() && state == null) {
            model.forget(future);
            StuckWatch.end(this);
            completer = DONE;
        }
    }

    private void letTestWait() {
        if (scope != null && scope.followsWork) {
            scope.follow(this);
        }
    }

    /** Puts it on the future, unless that has been handed out already. Returns the tag that the future has then. */
    @ForceInline
    public FutureTag install(FutureModel model, Object future) {
        if (pending != null) {
            pending.standsFor(future);
        }
        if (exclusive) {
            model.putTag(future, this);
            // Nobody else can have a future that was just constructed.
            if (!Objects.requireNonNull(site).has(CallTraits.CHAINED | CallTraits.HAND_MADE)
                    && !model.hasEndedWell(future)) {
                VarHandle.fullFence();
            }
        } else if (!model.replaceTag(future, null, this)) {
            FutureTag winner = succeed(model, future);
            if (winner != this) {
                return winner;
            }
        }
        if (model.isDone(future)) {
            completed(model, future, model.failure(future));
        } else if (holder != null) {
            letTestWait();
        }
        return this;
    }

    /** Takes the place, and the facts, of a tag without a site. Returns the tag that the future has then. */
    @DontInline
    private FutureTag succeed(FutureModel model, Object future) {
        while (true) {
            FutureTag known = model.tag(future);
            if (known != null && known.site != null) {
                return known;
            }
            if (known != null) {
                handled = known.handled;
                if (known.state != null) {
                    state().forwardedSignal = known.state().forwardedSignal;
                }
            }
            if (known != null && known.upstream instanceof Thread runner) {
                StuckWatch.pendingPart(this, model, future, false).runner = runner;
            }
            if (model.replaceTag(future, known, this)) {
                return this;
            }
        }
    }

    /** The future has its outcome; {@code failure} is null unless that is one. */
    @ForceInline
    public void completed(FutureModel model, Object future, @Nullable Throwable failure) {

        if (failure != null || reportsValue || state != null || pending != null) {
            completedWithNews(model, future, failure);
        }
        upstream = null;
        VarHandle.releaseFence();
        completer = (char) (JdkObjects.idOf(Thread.currentThread()) | DONE);
        if (failure == null && site != null) {
            model.endedWell(future);
        }
    }

    @DontInline
    private void completedWithNews(FutureModel model, Object future, @Nullable Throwable failure) {
        if (site == null) {
            return;
        }
        Object from = upstream;
        if (reportsValue) {
            Objects.requireNonNull(scope).settled(Objects.requireNonNull(traceStep));
        }
        StuckWatch.end(this);
        FutureRejection rejection = failure != null || state != null ? state().ended(model, future, failure) : null;
        // After its own failure has counted, so that one which it takes on is never without an end.
        if (from instanceof FutureTag parent && state != null) {
            parent.changed();
            Upstream.stepLeft(parent);
            Upstream.waitersChanged(parent);
        } else if (from instanceof FutureTag[] inputs && UPSTREAM.compareAndSet(this, from, (Object) null)) {
            for (FutureTag input : inputs) {
                if (input.hasEndedWell()) {
                    input.countJoins(-1);
                } else {
                    input.state().joinEnded(site.operation, rejection);
                    Upstream.stepLeft(input);
                }
            }
        }
        if (completer == 0) {
            site.countCompleted();
        }
    }

    /** Notes, before it is installed, that it is a combinator's result, and that these inputs are still to be heard of. */
    public void joins(FutureTag[] inputs) {
        upstream = inputs;
        reportsValue = true;
    }

    /** One more or one fewer combinator waits for it. A fence. */
    public void countJoins(int change) {
        int unused = (int) OPEN_JOINS.getAndAdd(this, change);
    }

    boolean isInJoin() {
        return openJoins > 0;
    }

    /** To be called after a fence, when its flags or its dependents have changed. */
    public void changed() {
        if (pending != null || state != null) {
            tellOfChange();
        }
    }

    @DontInline
    private void tellOfChange() {
        PendingFuture watched = pending;
        if (watched != null) {
            watched.waitersChanged();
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
        if (site != null && (dropped || !takenByLibrary)) {
            dropped = false;
            takenByLibrary = true;
            VarHandle.fullFence();
            changed();
        }
        return true;
    }

    /** Whether a library has attached something since the application got it. */
    public boolean isTakenByLibrary() {
        return takenByLibrary;
    }

    /** Whether a call has dropped it for good: code that gets it later, such as the code that completes it, changes nothing. */
    public boolean isDroppedForGood() {
        HookedCall last = holder;
        return dropped && last != null && !last.has(CallTraits.TAKES_FUTURE);
    }

    /** It may lag a moment behind the future. */
    public boolean isDone() {
        boolean done = completer != 0;
        VarHandle.acquireFence();
        return done;
    }

    /** Whether {@link #completed} has been called, or has got as far as recording a failure. */
    public boolean hasHeard() {
        FutureState known = state;
        return isDone() || (known != null && known.rejection != null);
    }

    /** Whether it is known to have a value. */
    boolean hasEndedWell() {
        if (!isDone()) {
            return false;
        }
        FutureState known = state;
        return known == null || known.rejection == null;
    }

    /** Whether the thread may be the one that completed the future. */
    boolean mayBeCompletedBy(Thread thread) {
        return completer == (char) (JdkObjects.idOf(thread) | DONE);
    }
}

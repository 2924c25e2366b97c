package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.jit.DontInline;
import io.promisewatch.agent.jit.ForceInline;
import io.promisewatch.agent.runtime.jdk.JdkObjects;
import io.promisewatch.agent.runtime.jdk.Members;
import io.promisewatch.agent.runtime.rules.CallTraits;
import io.promisewatch.agent.runtime.rules.HolderRules;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The agent's note on a future that application code has been handed. Other futures have none, and cost nothing. */
public final class FutureTag implements Awaited {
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

    private static final VarHandle STATE = Members.handle(FutureTag.class, "state", FutureState.class);
    private static final VarHandle AWAITED = Members.handle(FutureTag.class, "awaited", Awaited.class);
    private static final VarHandle OPEN_JOINS = Members.handle(FutureTag.class, "openJoins", int.class);
    private static final int DONE = 0x8000;

    /** The call that first had the future. Null if none has yet: the tag then only keeps a trace or a fact until one does. */
    public final @Nullable HookedCall site;

    /** The monitor's record of its step. It may be null only without a site. */
    public final @Nullable Object traceStep;

    /** It may be null only without a site. */
    public final @Nullable ChainScope scope;

    /** The call that had the future last. Null while the call that started it has not returned. */
    @Nullable
    HookedCall holder;

    /** Null for a source, which only an outside event can complete, and once it has completed. */
    @Nullable
    Awaited awaited;

    /** A step of the application's takes its failure on. */
    boolean continued;

    /** The next dependent is the application's. Threads that race here only make the agent do some work twice. */
    private boolean attaching;

    /** Its holder did not use it, and nothing has been attached to it since. */
    boolean dropped;

    /** It is kept in a field or a cache, so its trace and context may be an earlier caller's. */
    boolean shared;

    /** Its future is made for this very call, so no other thread can tag that. */
    boolean exclusive;

    /** The application has attached a handler, or somebody has read the failure. */
    boolean handled;

    /** A library has attached something since the application got it. */
    boolean takenByLibrary;

    /** Whether it is a source that is watched for all that waits further down. */
    boolean source;

    @Nullable
    PendingFuture pending;

    /** Whether even a value is news: for its timings, its site's counts, or the inputs that it joins. */
    boolean reportsValue;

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

    /** Returns the tag for an input of this step that reached the application unseen, and so gets the step's line. */
    public FutureTag forUnseenInput() {
        FutureTag input = copy();
        input.holder = site;
        return input;
    }

    /** Returns a tag that carries its trace through a library's step, until the application gets a future again. */
    public FutureTag carrier() {
        FutureTag carrier = new FutureTag(null, traceStep, scope, false);
        carrier.shared = shared;
        carrier.awaited = this;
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

    public @Nullable HookedCall holder() {
        return holder;
    }

    public boolean isShared() {
        return shared;
    }

    public boolean isDropped() {
        return dropped;
    }

    public @Nullable Awaited awaited() {
        return awaited;
    }

    public void waitFor(@Nullable Awaited what) {
        awaited = what;
    }

    /** Notes, before it is installed, whether its future is made for this very call. */
    public void setExclusive(boolean madeForThisCall) {
        exclusive = madeForThisCall;
    }

    /** Returns null unless it is a watched source, a task, or a future that a thread waits for. */
    public @Nullable PendingFuture pending() {
        return pending;
    }

    /** Notes the call that has the future now. */
    public void heldBy(HookedCall call) {
        holder = call;
        dropped = call.has(CallTraits.DROPPED);
        shared |= HolderRules.shares(call);
    }

    /** The step is about to wait for this future, and takes its failure on. */
    public void continueWith(FutureTag step) {
        continued = true;
        attaching = true;
        if (dropped && !(HolderRules.leavesDropped(Objects.requireNonNull(step.site)) && isDroppedForGood())) {
            dropped = false;
        }
        step.awaited = this;
    }

    /** The application is about to make it the input of a combinator. */
    public void becomeInput(boolean mayFail) {
        attaching = true;
        if (mayFail) {
            dropped = false;
        }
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

    /** Whether a thread is known to be running the future's work. */
    public boolean isBeingRun() {
        PendingFuture known = pending;
        return known != null && known.runner != null;
    }

    /** Publishes what was noted of the outcome. */
    @ForceInline
    void markDone() {
        awaited = null;
        VarHandle.releaseFence();
        completer = (char) (JdkObjects.idOf(Thread.currentThread()) | DONE);
    }

    /** Makes it count as done, though no thread has completed its future. */
    void markForgotten() {
        completer = DONE;
    }

    /** Returns true for only one of the threads that tell a combinator of its outcome. */
    boolean releaseInputs(Awaited.Inputs inputs) {
        return AWAITED.compareAndSet(this, (Awaited) inputs, (Awaited) null);
    }

    /** Notes, before it is installed, that it is a combinator's result, and that these inputs are still to be heard of. */
    public void joins(List<FutureTag> inputs) {
        awaited = new Awaited.Inputs(inputs);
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

    /** A dependent has been attached. Returns whether the application had announced it, which is then used up. */
    public boolean takeOwnDependent() {
        boolean own = attaching;
        if (own) {
            attaching = false;
        }
        return own;
    }

    /** A dependent or a listener has been attached. Returns whether it is a library's. */
    public boolean attached() {
        if (takeOwnDependent()) {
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
    boolean isDroppedForGood() {
        return dropped && HolderRules.dropsForGood(holder);
    }

    /** It may lag a moment behind the future. */
    public boolean isDone() {
        boolean done = completer != 0;
        VarHandle.acquireFence();
        return done;
    }

    /** Whether {@link Tagging#completed} has been called, or has got as far as recording a failure. */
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
    public boolean mayBeCompletedBy(Thread thread) {
        return completer == (char) (JdkObjects.idOf(thread) | DONE);
    }
}

package io.promisewatch.agent.hook;

import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** The agent's note on a future that application code has been handed. Other futures have none, and cost nothing. */
final class FutureTag {
    /*
     * A step costs one tag of 32 bytes and one compare-and-set; everything else waits in a Fate until it is needed.
     *
     * Two races are settled the same way: each side writes, fences, and then reads what the other writes, so at least
     * one sees both. Whoever tags a future then reads its result, and whoever completes it then reads its tag. Whoever
     * attaches a step sets the parent's flags, tags the step and then looks for the parent's failure, and whoever
     * records that failure then reads the flags. Both may act, so all that follows is idempotent.
     */
    private static final AtomicReferenceFieldUpdater<FutureTag, FutureFailureState> FAILURE_STATE =
            AtomicReferenceFieldUpdater.newUpdater(FutureTag.class, FutureFailureState.class, "failureState");
    private static final int MAX_WALK = 128;

    /** Null for a future that a library derived from a tagged one: it only carries the trace, until it is handed out. */
    final @Nullable HookedCall site;

    /** The monitor's record of its step, or a weak reference to that. */
    final Object traceStep;

    private final boolean timed;

    /** Until it completes: the tag of the future that it waits for, or an array of those of a combinator's inputs. */
    @Nullable
    Object upstream;

    /** A step of the application's takes its failure on. */
    boolean continued;

    /** The application has attached a handler, or has read the failure. */
    boolean handled;

    /** The next dependent is the application's. Threads that race here only make the agent do some work twice. */
    boolean attaching;

    private volatile @Nullable FutureFailureState failureState;

    FutureTag(@Nullable HookedCall site, Object traceStep, boolean timed) {
        this.site = site;
        this.traceStep = traceStep;
        this.timed = timed;
    }

    /** Returns the future's tag, if the application has been handed it. */
    static @Nullable FutureTag handed(@Nullable Object stage) {
        FutureTag tag = stage instanceof CompletableFuture<?> future ? FutureInternals.tag(future) : null;
        return tag == null || tag.site == null ? null : tag;
    }

    FutureFailureState failureState() {
        if (failureState == null) {
            FAILURE_STATE.compareAndSet(this, null, new FutureFailureState(this, Objects.requireNonNull(site), null));
        }
        return Objects.requireNonNull(failureState);
    }

    /** To be called before it is installed, which publishes this. */
    void watch(MonitorPort.Watch watch) {
        FAILURE_STATE.lazySet(this, new FutureFailureState(this, Objects.requireNonNull(site), watch));
    }

    /** Puts it on the future, unless that has been handed out already. */
    void install(CompletableFuture<?> future) {
        for (FutureTag known = null; !FutureInternals.replaceTag(future, known, this); ) {
            known = FutureInternals.tag(future);
            if (known != null && known.site != null) {
                endWatch();
                return;
            }
        }
        Object result = FutureInternals.result(future);
        if (result != null) {
            completed(result);
        }
    }

    void completed(@Nullable Object result) {
        Object from = upstream;
        if (timed || failureState != null || from instanceof FutureTag[] || FutureInternals.exception(result) != null) {
            completedWithNews(result, from);
        }
        upstream = null;
    }

    private void completedWithNews(@Nullable Object result, @Nullable Object from) {
        MonitorPort feed = timed && site != null ? site.feed() : null;
        if (feed != null) {
            feed.settled(traceStep);
        }
        endWatch();
        FutureRejection failure = FutureRejection.of(result);
        FutureFailureState known = failureState;
        if (failure != null || (known != null && known.failure != null)) {
            failureState().failed(failure);
        }
        // After its own failure has counted, so that one which it takes on is never without an end.
        if (from instanceof FutureTag parent) {
            parent.changed();
            parent.left();
        } else if (from instanceof FutureTag[] inputs && site != null && claim(inputs)) {
            for (FutureTag input : inputs) {
                input.failureState().joinEnded(site.operation, failure);
            }
        }
    }

    private synchronized boolean claim(FutureTag[] inputs) {
        boolean first = upstream == inputs;
        upstream = null;
        return first;
    }

    private void endWatch() {
        FutureFailureState known = failureState;
        MonitorPort.Watch watch = known == null ? null : known.watch;
        if (known != null && watch != null) {
            watch.settled();
            known.watch = null;
        }
    }

    /** To be called after a fence, when its flags or its dependents have changed. */
    void changed() {
        FutureFailureState known = failureState;
        if (known != null) {
            MonitorPort.Watch watch = known.watch;
            if (watch != null) {
                watch.waitersChanged();
            }
            if (known.failure != null) {
                known.review();
            }
        }
    }

    void handle() {
        handled = true;
        VarHandle.fullFence();
        changed();
    }

    /** A dependent has been attached. Returns whether it is a library's. */
    boolean attached() {
        if (attaching) {
            attaching = false;
            return false;
        }
        if (site != null && !isConsumed()) {
            failureState().takenByLibrary();
            changed();
        }
        return true;
    }

    /** It is about to be completed from outside, so a failure of what it waits for will go nowhere. */
    void forcing(String method) {
        if (upstream instanceof FutureTag parent) {
            String timeout = failureState().timeout;
            parent.failureState().abandoned(timeout != null ? timeout : method);
        }
    }

    /** Has the source of its chain count its waiters again, since one may have been cancelled or timed out. */
    void left() {
        FutureTag step = this;
        for (int i = 0; i < MAX_WALK && step.upstream instanceof FutureTag parent; i++) {
            step = parent;
        }
        step.changed();
    }

    /** Lists a failure that came when the future was complete already. */
    void late(Throwable thrown, boolean ownTask, boolean cancelled) {
        FutureFailureState known = failureState;
        String timeout = known == null ? null : known.timeout;
        if (site != null && (ownTask || timeout != null)) {
            FutureRejection.discard(
                    thrown, site, traceStep, cancelled ? "cancel" : timeout != null ? timeout : "complete");
        }
    }

    /** Whether a library has attached something since the application got it. */
    boolean isConsumed() {
        FutureFailureState known = failureState;
        return known != null && known.takenByLibrary;
    }

    boolean isHandedOver() {
        FutureFailureState known = failureState;
        return known != null && known.handedOver;
    }
}

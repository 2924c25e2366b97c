package io.promisewatch.agent.hook;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the rewritten classes of any kind of future call, whoever uses them. Each method takes the future, ignores any
 * other object, and never throws.
 */
public final class FutureEvents {
    private FutureEvents() {}

    /** A task has been made or given to a pool. If a call of the application's is starting one, this is it. */
    public static void created(@Nullable Object future) {
        try {
            ThreadTrail trail = ThreadTrail.ifAny();
            FutureTag starting = trail == null ? null : trail.starting;
            FutureModel model = starting == null ? null : FutureModels.of(future);
            if (future != null && trail != null && starting != null && model != null && model.wrapped(future) == null) {
                if (--trail.startsLeft <= 0) {
                    trail.starting = null;
                }
                FutureTag tag = trail.startsLeft > 0 ? starting.copy() : starting;
                tag.runsOn(model, trail.startingOn);
                tag.installAsSource(model, future);
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** This thread begins to run the future's task. Futures that it makes until {@link #ran} continue that trace. */
    public static void runs(Object future) {
        try {
            ThreadTrail.get().enter(future);
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** The task has returned or thrown. */
    public static void ran(Object future) {
        try {
            ThreadTrail.get().leave(future);
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** After an attempt to complete it. */
    public static void done(@Nullable Object future) {
        try {
            FutureModel model = FutureModels.of(future);
            FutureTag tag = future == null || model == null ? null : model.tag(future);
            if (future != null && model != null && tag != null && model.isDone(future)) {
                tag.completed(model, future, model.failure(future));
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** Its outcome is about to go to a caller. A wait that timed out does not come this way. */
    public static void read(Object future) {
        try {
            FutureModel model = FutureModels.of(future);
            Throwable failure = model == null ? null : model.failure(future);
            if (model == null || failure == null) {
                return;
            }
            // A pool's afterExecute may read it before the call that started it has returned.
            FutureTag early = new FutureTag();
            early.handled = true;
            FutureTag tag = model.replaceTag(future, null, early) ? null : model.watchedTag(future);
            if (tag != null) {
                failureRead(model, future, tag, failure);
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** The part of {@link #read} for a future that is known to be watched, and to have failed. */
    public static void failureRead(FutureModel model, Object future, FutureTag tag, Throwable failure) {
        HookedCall holder = tag.holder;
        if (holder == null
                && Objects.requireNonNull(tag.site).has(CallTraits.MANY)
                && ThreadTrail.get().hasMade(tag)) {
            // invokeAll waits with get, and swallows what that throws.
            return;
        }
        if (Custody.isInTransit(tag)) {
            tag.state().readInTransit = true;
        } else {
            tag.handled = true;
        }
        // The thread that failed it may not have said so yet.
        tag.state().ended(model, future, failure);
        if (holder != null) {
            Objects.requireNonNull(tag.scope).group.cutShort(holder);
        }
    }

    /** Somebody will be given its outcome when it has one, and so handles a failure. */
    public static void willBeRead(Object future) {
        try {
            FutureTag tag = watchedTag(future);
            if (tag != null) {
                tag.handle();
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** A listener has been added to it. */
    public static void listenedTo(@Nullable Object future) {
        try {
            FutureTag tag = watchedTag(future);
            if (tag != null) {
                tag.attached();
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** Code is asking whether it has failed. */
    public static void checked(Object future) {
        try {
            FutureModel model = FutureModels.of(future);
            FutureTag tag = model == null || model.failure(future) == null ? null : model.watchedTag(future);
            if (tag != null) {
                tag.state().checked = true;
                tag.changed();
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** This thread is about to block until it completes. {@link #waitEnds} must follow. */
    public static void waitBegins(Object future) {
        try {
            FutureModel model = FutureModels.of(future);
            FutureTag tag = model == null || model.isDone(future) ? null : model.watchedTag(future);
            if (model != null && tag != null) {
                BlockedThreads.add(future, StuckWatch.awaited(tag, model, future));
                if (tag.holder != null) {
                    Objects.requireNonNull(tag.scope).group.awaited();
                }
                Upstream.waitersChanged(tag);
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** The wait is over: the future has completed, the time is up, or the thread was interrupted. */
    public static void waitEnds(Object future) {
        try {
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
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    private static @Nullable FutureTag watchedTag(@Nullable Object future) {
        FutureModel model = FutureModels.of(future);
        return future == null || model == null ? null : model.watchedTag(future);
    }
}

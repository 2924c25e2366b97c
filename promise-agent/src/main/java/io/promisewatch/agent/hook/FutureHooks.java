package io.promisewatch.agent.hook;

import java.util.Objects;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * What the rewritten classes of any kind of future call, whoever uses them. Each method takes the future, and ignores any
 * other object.
 */
public final class FutureHooks {
    private FutureHooks() {}

    /** A task has been made or given to a pool. If a call of the application's is starting one, this is it. */
    public static void created(@Nullable Object future) {
        ThreadTrail trail = ThreadTrail.ifAny();
        ThreadTrail.Start start = trail == null ? null : trail.starting;
        FutureModel model = start == null ? null : FutureModels.of(future);
        if (future == null || trail == null || start == null || model == null || model.wrapped(future) != null) {
            return;
        }
        FutureTag call = start.get();
        if (call != null && !isOneOfMany(call)) {
            trail.starting = null;
            call.runsOn(model, start.on);
            call.installAsTask(model, future);
        } else if (call != null && start.isUnderWay(call)) {
            FutureTag tag = call.copy();
            tag.runsOn(model, start.on);
            tag.installAsSource(model, future);
        } else {
            trail.starting = null;
        }
    }

    /** Called whenever a {@code ThreadPoolExecutor} considers starting a thread. */
    public static void poolInUse(Object pool) {
        Pools.add((ThreadPoolExecutor) pool);
    }

    /** This thread begins to run the future's task. Futures that it makes until {@link #ran} continue that trace. */
    public static void runs(Object future) {
        if (FutureModels.of(future) != null) {
            ThreadTrail.get().enter(future);
        }
    }

    /** The task has returned or thrown. */
    public static void ran(Object future) {
        ThreadTrail.get().leave(future);
    }

    /** After an attempt to complete it. */
    public static void done(@Nullable Object future) {
        FutureModel model = FutureModels.of(future);
        FutureTag tag = future == null || model == null ? null : model.tag(future);
        if (future != null && model != null && tag != null && model.isDone(future)) {
            ThreadTrail.Start start = isOneOfMany(tag) ? ThreadTrail.get().starting : null;
            if (start != null) {
                start.mayHaveEnded();
            }
            tag.completed(model, future, model.failure(future));
        }
    }

    /** Its outcome is about to go to a caller. A wait that timed out does not come this way. */
    public static void read(Object future) {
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
            Custody.failureRead(model, future, tag, failure);
        }
    }

    /** Somebody will be given its outcome when it has one, and so handles a failure. */
    public static void willBeRead(Object future) {
        FutureTag tag = watchedTag(future);
        if (tag != null) {
            tag.handle();
        }
    }

    /** A listener has been added to it. */
    public static void listenedTo(@Nullable Object future) {
        FutureTag tag = watchedTag(future);
        if (tag != null) {
            tag.attached();
        }
    }

    /** Code is asking whether it has failed. */
    public static void checked(Object future) {
        FutureModel model = FutureModels.of(future);
        FutureTag tag = model == null || model.failure(future) == null ? null : model.watchedTag(future);
        if (tag != null) {
            tag.state().checked = true;
            tag.changed();
        }
    }

    /** This thread is about to block until it completes. {@link #waitEnds} must follow. */
    public static void waitBegins(Object future) {
        FutureModel model = FutureModels.of(future);
        FutureTag tag = model == null || model.isDone(future) ? null : model.watchedTag(future);
        if (model != null && tag != null) {
            BlockedThreads.add(future, StuckWatch.awaited(tag, model, future));
            if (tag.holder != null) {
                Objects.requireNonNull(tag.scope).group.awaited();
            }
            Upstream.waitersChanged(tag);
        }
    }

    /** The wait is over: the future has completed, the time is up, or the thread was interrupted. */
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

    private static boolean isOneOfMany(FutureTag tag) {
        return tag.site != null && tag.site.has(CallTraits.MANY);
    }

    private static @Nullable FutureTag watchedTag(@Nullable Object future) {
        FutureModel model = FutureModels.of(future);
        return future == null || model == null ? null : model.watchedTag(future);
    }
}

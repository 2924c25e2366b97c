package io.promisewatch.agent.runtime.entry;

import io.promisewatch.agent.runtime.hangs.Pools;
import io.promisewatch.agent.runtime.state.Custody;
import io.promisewatch.agent.runtime.state.FutureModel;
import io.promisewatch.agent.runtime.state.FutureModels;
import io.promisewatch.agent.runtime.state.FutureTag;
import io.promisewatch.agent.runtime.state.StuckWatch;
import io.promisewatch.agent.runtime.state.Tagging;
import io.promisewatch.agent.runtime.state.TaskStarts;
import io.promisewatch.agent.runtime.state.ThreadTrail;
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
        TaskStarts.created(future);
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
            TaskStarts.ended(tag);
            Tagging.completed(tag, model, future, model.failure(future));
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
        early.handle();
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
            tag.state().check();
        }
    }

    /** This thread is about to block until it completes. {@link #waitEnds} must follow. */
    public static void waitBegins(Object future) {
        FutureModel model = FutureModels.of(future);
        FutureTag tag = model == null || model.isDone(future) ? null : model.watchedTag(future);
        if (model != null && tag != null) {
            StuckWatch.waitBegins(tag, model, future);
        }
    }

    /** The wait is over: the future has completed, the time is up, or the thread was interrupted. */
    public static void waitEnds(Object future) {
        StuckWatch.waitEnds(future);
    }

    private static @Nullable FutureTag watchedTag(@Nullable Object future) {
        FutureModel model = FutureModels.of(future);
        return future == null || model == null ? null : model.watchedTag(future);
    }
}

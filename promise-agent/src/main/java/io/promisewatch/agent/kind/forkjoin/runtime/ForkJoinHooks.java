package io.promisewatch.agent.kind.forkjoin.runtime;

import static io.promisewatch.agent.kind.forkjoin.runtime.ForkJoinModel.MODEL;

import io.promisewatch.agent.runtime.entry.FutureHooks;
import io.promisewatch.agent.runtime.state.FutureTag;
import io.promisewatch.agent.runtime.state.TaskStarts;
import java.util.concurrent.CompletableFuture;

/** Every parallel stream and every step of a {@code CompletableFuture} comes here, so each hook first looks for a tag. */
public final class ForkJoinHooks {
    private ForkJoinHooks() {}

    /** A task is about to be queued on a pool. */
    public static void submitted(Object task, Object pool) {
        if (!(task instanceof CompletableFuture.AsynchronousCompletionTask)
                && !ForkJoinModel.runsVirtualThreads(pool)) {
            FutureHooks.created(task);
        }
    }

    public static void runs(Object task) {
        FutureTag tag = MODEL.tag(task);
        if (tag != null) {
            TaskStarts.runs(tag, MODEL, task);
            FutureHooks.runs(task);
        }
    }

    public static void ran(Object task) {
        FutureTag tag = MODEL.tag(task);
        if (tag != null) {
            tag.runBy(null);
            FutureHooks.ran(task);
        }
    }

    public static void done(Object task) {
        if (MODEL.tag(task) != null) {
            FutureHooks.done(task);
        }
    }

    public static void checked(Object task) {
        if (MODEL.tag(task) != null) {
            FutureHooks.checked(task);
        }
    }

    public static void waitBegins(Object task) {
        if (MODEL.tag(task) != null) {
            FutureHooks.waitBegins(task);
        }
    }

    public static void waitEnds(Object task) {
        if (MODEL.tag(task) != null) {
            FutureHooks.waitEnds(task);
        }
    }
}

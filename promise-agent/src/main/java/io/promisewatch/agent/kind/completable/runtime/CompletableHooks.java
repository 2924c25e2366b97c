package io.promisewatch.agent.kind.completable.runtime;

import static io.promisewatch.agent.kind.completable.runtime.CompletableModel.MODEL;

import io.promisewatch.agent.jit.DontInline;
import io.promisewatch.agent.runtime.entry.FutureHooks;
import io.promisewatch.agent.runtime.jdk.JdkObjects;
import io.promisewatch.agent.runtime.rules.CallTraits;
import io.promisewatch.agent.runtime.state.Awaited;
import io.promisewatch.agent.runtime.state.Custody;
import io.promisewatch.agent.runtime.state.FutureModels;
import io.promisewatch.agent.runtime.state.FutureRejection;
import io.promisewatch.agent.runtime.state.FutureState;
import io.promisewatch.agent.runtime.state.FutureTag;
import io.promisewatch.agent.runtime.state.StuckWatch;
import io.promisewatch.agent.runtime.state.Tagging;
import io.promisewatch.agent.runtime.state.TaskStarts;
import io.promisewatch.agent.runtime.state.Upstream;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What the rewritten {@code CompletableFuture} calls, whoever uses it.  */
public final class CompletableHooks {
    private CompletableHooks() {}

    /** After an attempt to set the result; {@code attempt} is that result, or what the future's own task threw. */
    public static void completed(boolean won, CompletableFuture<?> future, @Nullable Object attempt) {
        FutureTag tag = MODEL.tag(future);
        if (tag != null) {
            completedTagged(won, future, tag, attempt);
        }
    }

    private static void completedTagged(
            boolean won, CompletableFuture<?> future, FutureTag tag, @Nullable Object attempt) {
        if (won) {
            Tagging.completed(tag, MODEL, future, MODEL.failure(future));
            CompletableModel.forgetIfSpent(future, false);
        } else if (tag.site != null) {
            cameLate(future, tag, attempt);
        }
    }

    /** Lists a failure of the future's own task, or one after its timeout, that found the future complete. */
    @DontInline
    private static void cameLate(CompletableFuture<?> future, FutureTag tag, @Nullable Object attempt) {
        Throwable thrown = attempt instanceof Throwable own ? own : CompletableModel.exception(attempt);
        FutureState state = tag.stateIfAny();
        String timeout = state == null ? null : state.timeout();
        Throwable first = MODEL.failure(future);
        // Spring's task fails its future by hand and then throws the same exception, which is one failure.
        boolean same = first != null && thrown != null && (first == thrown || first == JdkObjects.causeOf(thrown));
        if (thrown != null && !same && (thrown == attempt || timeout != null)) {
            FutureRejection.discard(
                    thrown,
                    MODEL,
                    future,
                    tag,
                    first instanceof CancellationException ? "cancel" : timeout != null ? timeout : "complete");
        }
    }

    /** Before {@code complete}, {@code completeExceptionally} and {@code cancel}: a failure upstream will then go nowhere. */
    public static void forcing(CompletableFuture<?> future, String method) {
        FutureTag tag = MODEL.watchedTag(future);
        if (tag == null || MODEL.isDone(future)) {
            return;
        }
        if (tag.awaited() instanceof FutureTag parent && parent.site != null) {
            String timeout = tag.state().timeout();
            parent.state().abandoned(timeout != null ? timeout : method);
        } else if (tag.isBeingRun() || Objects.requireNonNull(tag.site).has(CallTraits.STEP)) {
            // Its own work may still fail. A tag with a state stays in the weak map to hear of that.
            tag.state();
        }
    }

    /** Before {@code orTimeout} and {@code completeOnTimeout}. */
    public static void timing(CompletableFuture<?> future, String method) {
        FutureTag tag = MODEL.watchedTag(future);
        if (tag != null && !MODEL.isDone(future)) {
            tag.state().timeOutWith(method);
        }
    }

    /** After a result was copied for a dependent, which wraps a failure in a new object. */
    public static void relayed(Object result, Object copy) {
        FutureRejection rejection = copy == result ? null : CompletableModel.rejectionOf(result);
        if (rejection != null) {
            CompletableModel.share(copy, rejection);
        }
    }

    /** A {@code whenComplete} callback has been given a failed result, and has thrown another exception. */
    public static void callbackThrew(Object thrown, Object result) {
        FutureRejection rejection = CompletableModel.rejectionOf(result);
        if (rejection != null) {
            rejection.callbackThrew((Throwable) thrown);
        }
    }

    /** After a stage method; {@code callback} is the argument of {@code whenComplete}. */
    public static void derived(Object stage, CompletableFuture<?> future, @Nullable Object callback) {
        FutureTag tag = MODEL.tag(future);
        if (tag != null) {
            derivedFromTagged(stage, future, tag, callback);
        }
    }

    private static void derivedFromTagged(
            Object stage, CompletableFuture<?> future, FutureTag tag, @Nullable Object callback) {
        if (!CompletableModel.isTimerCallback(callback)
                && attached(future, tag)
                && tag.scope != null
                && stage instanceof CompletableFuture<?> dependent) {
            carry(tag.carrier(), dependent, future.getClass() == CompletableFuture.class);
        }
    }

    private static void carry(FutureTag carrier, CompletableFuture<?> dependent, boolean exclusive) {
        if (exclusive) {
            MODEL.putTag(dependent, carrier);
        } else if (!MODEL.replaceTag(dependent, null, carrier)) {
            return;
        }
        if (MODEL.isDone(dependent)) {
            Tagging.completed(carrier, MODEL, dependent, null);
        }
    }

    /** When the JDK makes a future the second input of a step, or the inner one of {@code thenCompose}. */
    public static void taken(@Nullable CompletableFuture<?> future) {
        FutureTag tag = future == null ? null : MODEL.watchedTag(future);
        if (future != null && tag != null) {
            attached(future, tag);
        }
    }

    /** Returns whether the new dependent is a library's. */
    private static boolean attached(CompletableFuture<?> future, FutureTag tag) {
        Object result = CompletableModel.result(future);
        if (result != null) {
            if (!tag.hasHeard()) {
                caughtUp(future, tag);
            }
            FutureRejection rejection = CompletableModel.rejectionOf(result);
            if (rejection == null) {
                return !tag.takeOwnDependent();
            }
        } else {
            StuckWatch.startIfPutOff(tag, future);
        }
        return tag.attached();
    }

    /**
     * The thread that completed the future has not said so yet, and never will if it came before a chained step's tag.
     * The dependent would then pass for a failure's origin.
     */
    @DontInline
    private static void caughtUp(CompletableFuture<?> future, FutureTag tag) {
        Tagging.completed(tag, MODEL, future, MODEL.failure(future));
    }

    /** After {@code allOf} and {@code anyOf}. */
    @DontInline
    public static void takenAll(CompletableFuture<?>[] futures) {
        for (CompletableFuture<?> future : futures) {
            taken(future);
        }
    }

    /** Before the result goes to a caller. A wait that timed out does not come this way. */
    public static void read(CompletableFuture<?> future) {
        Throwable failure = MODEL.failure(future);
        FutureTag tag = failure == null ? null : MODEL.watchedTag(future);
        if (failure != null && tag != null) {
            Custody.failureRead(MODEL, future, tag, failure);
        }
        CompletableModel.forgetIfSpent(future, true);
    }

    /** After dependents that gave up were taken off the future. */
    public static void cleaned(CompletableFuture<?> future) {
        FutureTag tag = MODEL.watchedTag(future);
        if (tag != null) {
            Upstream.waitersChanged(tag);
        }
    }

    /** This thread begins the task of {@code supplyAsync} or its like, whose future may not have its tag yet. */
    public static void taskRuns(@Nullable Object future) {
        if (future == null) {
            return;
        }
        FutureHooks.runs(future);
        if (MODEL.isDone(future)) {
            // It was cancelled, and nothing would take this thread off its tag.
            return;
        }
        FutureTag tag = MODEL.tag(future);
        if (tag == null) {
            FutureTag early = new FutureTag();
            early.waitFor(new Awaited.RunningTask(Thread.currentThread()));
            tag = MODEL.replaceTag(future, null, early) ? null : MODEL.tag(future);
        }
        if (tag != null) {
            TaskStarts.runs(tag, MODEL, future);
        }
    }

    /** Returns the trace step of a future that a promise is made from. */
    public static @Nullable Object traceStepOf(Object stage) {
        FutureTag tag =
                stage instanceof CompletableFuture<?> && FutureModels.of(stage) != null ? MODEL.tag(stage) : null;
        if (tag == null || tag.traceStep == null || tag.scope == null || !tag.isShared()) {
            return tag == null ? null : tag.traceStep;
        }
        return MODEL.hasEndedWell(stage) ? null : tag.scope.shared(tag.traceStep);
    }

    /** Leaves the future to the promise that follows it. Returns whether it was watched. */
    public static boolean handOver(Object stage) {
        FutureTag tag = stage instanceof CompletableFuture<?> && FutureModels.of(stage) != null
                ? MODEL.watchedTag(stage)
                : null;
        if (tag != null) {
            tag.state().handOver();
        }
        return tag != null;
    }
}

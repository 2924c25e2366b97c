package io.promisewatch.agent.hook;

import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What the rewritten {@code CompletableFuture} calls, whoever uses it. No method here throws. */
public final class FutureHooks {
    private FutureHooks() {}

    /** After an attempt to set the result; {@code attempt} is that result, or what the future's own task threw. */
    public static void completed(boolean won, CompletableFuture<?> future, @Nullable Object attempt) {
        try {
            FutureTag tag = FutureTag.handed(future);
            if (tag != null && won) {
                tag.completed(FutureInternals.result(future));
            } else if (tag != null) {
                Throwable thrown = attempt instanceof Throwable own ? own : FutureInternals.exception(attempt);
                if (thrown != null) {
                    Throwable first = FutureInternals.exception(FutureInternals.result(future));
                    tag.late(thrown, thrown == attempt, first instanceof CancellationException);
                }
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** Before {@code complete}, {@code completeExceptionally} and {@code cancel}. */
    public static void forcing(CompletableFuture<?> future, String method) {
        try {
            FutureTag tag = FutureTag.handed(future);
            if (tag != null && FutureInternals.result(future) == null) {
                tag.forcing(method);
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** Before {@code orTimeout} and {@code completeOnTimeout}. */
    public static void timing(CompletableFuture<?> future, String method) {
        try {
            FutureTag tag = FutureTag.handed(future);
            if (tag != null) {
                tag.failureState().timeout = method;
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** After a result was copied for a dependent, which wraps a failure in a new object. */
    public static void relayed(Object result, Object copy) {
        try {
            FutureRejection failure = copy == result ? null : FutureRejection.of(result);
            if (failure != null) {
                FutureInternals.failure(copy, failure);
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** After a stage method; {@code callback} is the argument of {@code whenComplete}. */
    public static void derived(Object stage, CompletableFuture<?> future, @Nullable Object callback) {
        try {
            FutureTag tag = FutureInternals.tag(future);
            catchUp(future, tag);
            if (tag != null
                    && !FutureInternals.isTimerCallback(callback)
                    && tag.attached()
                    && stage instanceof CompletableFuture<?> dependent) {
                FutureInternals.replaceTag(dependent, null, new FutureTag(null, tag.traceStep, false));
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** When the JDK makes a future the second input of a step, or the inner one of {@code thenCompose}. */
    public static void taken(@Nullable CompletableFuture<?> future) {
        try {
            FutureTag tag = FutureTag.handed(future);
            if (future != null && tag != null) {
                catchUp(future, tag);
                tag.attached();
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** The thread that failed the future may not have said so yet, and the dependent would then pass for the origin. */
    private static void catchUp(CompletableFuture<?> future, @Nullable FutureTag tag) {
        Object result = FutureInternals.result(future);
        if (tag != null && tag.site != null && FutureInternals.exception(result) != null) {
            Objects.requireNonNull(FutureRejection.of(result)).begins(tag.site, tag.traceStep);
        }
    }

    /** After {@code allOf} and {@code anyOf}. */
    public static void takenAll(CompletableFuture<?>[] futures) {
        for (CompletableFuture<?> future : futures) {
            taken(future);
        }
    }

    /** Before the result goes to a caller. A wait that timed out does not come this way. */
    public static void read(CompletableFuture<?> future) {
        try {
            FutureTag tag =
                    FutureInternals.exception(FutureInternals.result(future)) == null ? null : FutureTag.handed(future);
            if (tag != null) {
                tag.handle();
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** After dependents that gave up were taken off the future. */
    public static void cleaned(CompletableFuture<?> future) {
        try {
            FutureTag tag = FutureTag.handed(future);
            if (tag != null) {
                tag.left();
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** Returns the trace step of a future that a promise is made from. */
    public static @Nullable Object traceStepOf(Object stage) {
        FutureTag tag = stage instanceof CompletableFuture<?> future ? FutureInternals.tag(future) : null;
        return tag == null ? null : tag.traceStep;
    }

    /** Leaves the future to the promise that follows it. Returns whether it was watched. */
    public static boolean handOver(Object stage) {
        try {
            FutureTag tag = FutureTag.handed(stage);
            if (tag != null) {
                tag.failureState().handedOver = true;
                tag.handle();
                tag.left();
            }
            return tag != null;
        } catch (Throwable e) {
            AgentLog.inHook(e);
            return false;
        }
    }
}

package io.promisewatch.agent.kind.completable.runtime;

import io.promisewatch.agent.jit.DontInline;
import io.promisewatch.agent.runtime.state.Awaited;
import io.promisewatch.agent.runtime.state.FutureTag;
import io.promisewatch.agent.runtime.state.MonitorPort;
import io.promisewatch.agent.runtime.state.ThreadTrail;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Notes when a step's handler runs: the futures that it makes then continue the step's trace and have its request, and a
 * report can say which thread a hanging step is on. The JDK's private methods ask here for the handler to keep, so an
 * override or a mock has had the application's own by then.
 */
public final class HandlerHooks {
    private HandlerHooks() {}

    public static <T, R> @Nullable Function<T, R> handler(@Nullable Function<T, R> handler, Object future) {
        FutureTag step = HandlerOffers.take(future);
        return handler == null || step == null ? handler : new StepHandlers.Applies<>(handler, step, false);
    }

    public static <T, U, R> @Nullable BiFunction<T, U, R> handler(
            @Nullable BiFunction<T, U, R> handler, Object future) {
        FutureTag step = HandlerOffers.take(future);
        return handler == null || step == null ? handler : new StepHandlers.AppliesToTwo<>(handler, step);
    }

    public static <T> @Nullable Consumer<T> handler(@Nullable Consumer<T> handler, Object future) {
        FutureTag step = HandlerOffers.take(future);
        return handler == null || step == null ? handler : new StepHandlers.Accepts<>(handler, step);
    }

    public static <T, U> @Nullable BiConsumer<T, U> handler(@Nullable BiConsumer<T, U> handler, Object future) {
        FutureTag step = HandlerOffers.take(future);
        return handler == null || step == null ? handler : new StepHandlers.AcceptsTwo<>(handler, step);
    }

    public static @Nullable Runnable handler(@Nullable Runnable handler, Object future) {
        FutureTag step = HandlerOffers.take(future);
        return handler == null || step == null ? handler : new StepHandlers.Runs(handler, step);
    }

    /** For {@code thenCompose} and {@code exceptionallyCompose}, whose step then waits for the function's result. */
    public static <T, R> @Nullable Function<T, R> composing(@Nullable Function<T, R> handler, Object future) {
        FutureTag step = HandlerOffers.take(future);
        return handler == null || step == null ? handler : new StepHandlers.Applies<>(handler, step, true);
    }

    /** This thread begins the step's handler. Returns what it ran before. */
    public static @Nullable Object enters(FutureTag step) {
        ThreadTrail trail = ThreadTrail.get();
        Object outer = trail.running;
        trail.running = step;
        step.runBy(Thread.currentThread());
        return outer;
    }

    public static void leaves(FutureTag step, @Nullable Object outer) {
        ThreadTrail.get().running = outer;
        step.runBy(null);
    }

    /** The step's function has returned this stage. */
    @DontInline
    public static void composed(@Nullable Object stage, FutureTag step) {
        CompletableFuture<?> future = WrapperSubclasses.followable(stage);
        FutureTag inner = future == null ? null : StepHooks.adopt(future, step);
        if (inner != null) {
            inner.continueWith(step);
            VarHandle.fullFence();
            inner.changed();
        } else {
            MonitorPort port = Objects.requireNonNull(step.site).port();
            step.waitFor(
                    future == null && stage != null && port != null && port.isPromise(stage)
                            ? new Awaited.APromise()
                            : null);
        }
    }
}

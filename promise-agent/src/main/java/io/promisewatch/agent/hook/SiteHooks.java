package io.promisewatch.agent.hook;

import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What rewritten application code calls. Any stage may come here, and only a {@code CompletableFuture} is followed.
 * {@code site} is the number of a {@link HookedCall}, and no method throws.
 */
public final class SiteHooks {
    private SiteHooks() {}

    /** After a call that is no stage method. */
    public static void returned(@Nullable Object stage, int site) {
        returnedAt(stage, site, null);
    }

    /** Before a stage method with one input. Returns what {@link #after} needs. */
    public static @Nullable Object before(@Nullable Object stage, int site) {
        try {
            CompletableFuture<?> future = WrapperSubclasses.followable(stage);
            return future == null ? null : Tagger.step(future, HookedCall.of(site));
        } catch (Throwable e) {
            AgentLog.inHook(e);
            return null;
        }
    }

    /** Before a stage method with two inputs. */
    public static @Nullable Object beforePair(@Nullable Object stage, @Nullable Object other, int site) {
        return stage == null ? null : beforeJoin(stage, new Object[] {stage, other}, site);
    }

    /** Before {@code allOf} and {@code anyOf}. */
    public static @Nullable Object beforeAll(@Nullable Object @Nullable [] stages, int site) {
        return stages == null ? null : beforeJoin(null, stages, site);
    }

    /** Returns the function to give to {@code thenCompose} or {@code exceptionallyCompose}. */
    public static <T, R> @Nullable Function<T, R> composing(@Nullable Function<T, R> function, @Nullable Object step) {
        return function != null && step instanceof FutureTag tag ? Tagger.composing(function, tag) : function;
    }

    /** After a stage method. */
    public static void after(@Nullable Object stage, @Nullable Object step, int site) {
        try {
            if (step instanceof FutureTag tag && stage instanceof CompletableFuture<?> future) {
                Tagger.stepped(future, tag);
            } else {
                returned(stage, site);
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    /** Stands for a method reference that drops its result. */
    public static Runnable dropping(Supplier<?> method, int site) {
        return new Runs(method, site, begin(site));
    }

    /** Stands for a method reference that drops its result. */
    public static <T> Consumer<T> dropping(Function<T, ?> method, int site) {
        return new TakesOne<>(method, site, begin(site));
    }

    /** Stands for a method reference that drops its result. */
    public static <T, U> BiConsumer<T, U> dropping(BiFunction<T, U, ?> method, int site) {
        return new TakesTwo<>(method, site, begin(site));
    }

    /** Returns the method reference that a result of {@code dropping} stands for, and any other object as it is. */
    public static Object unwrap(Object handler) {
        if (handler instanceof Runs runs) {
            return runs.method;
        }
        return handler instanceof TakesOne<?> one
                ? one.method
                : handler instanceof TakesTwo<?, ?> two ? two.method : handler;
    }

    /** The trace step is taken where the reference is written, since the stack that runs it need not show that line. */
    private static @Nullable Object begin(int site) {
        try {
            return Tagger.begin(HookedCall.of(site));
        } catch (Throwable e) {
            AgentLog.inHook(e);
            return null;
        }
    }

    private static void returnedAt(@Nullable Object stage, int site, @Nullable Object traceStep) {
        try {
            CompletableFuture<?> future = WrapperSubclasses.followable(stage);
            if (future != null) {
                Tagger.returned(future, HookedCall.of(site), traceStep);
            }
        } catch (Throwable e) {
            AgentLog.inHook(e);
        }
    }

    private static @Nullable Object beforeJoin(@Nullable Object receiver, @Nullable Object[] stages, int site) {
        try {
            CompletableFuture<?> future = WrapperSubclasses.followable(receiver);
            return receiver != null && future == null ? null : Tagger.join(future, stages, HookedCall.of(site));
        } catch (Throwable e) {
            AgentLog.inHook(e);
            return null;
        }
    }

    private record Runs(
            Supplier<?> method, int site, @Nullable Object traceStep) implements Runnable {
        @Override
        public void run() {
            returnedAt(method.get(), site, traceStep);
        }
    }

    private record TakesOne<T>(
            Function<T, ?> method, int site, @Nullable Object traceStep) implements Consumer<T> {
        @Override
        public void accept(T argument) {
            returnedAt(method.apply(argument), site, traceStep);
        }
    }

    private record TakesTwo<T, U>(
            BiFunction<T, U, ?> method, int site, @Nullable Object traceStep) implements BiConsumer<T, U> {
        @Override
        public void accept(T first, U second) {
            returnedAt(method.apply(first, second), site, traceStep);
        }
    }
}

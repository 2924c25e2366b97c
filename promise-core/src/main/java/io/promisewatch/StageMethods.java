package io.promisewatch;

import static java.util.Objects.requireNonNull;

import io.promisewatch.internal.schedule.Dispatcher;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The methods that a promise inherits from {@link CompletionStage}, narrowed to return promises. */
abstract class StageMethods<T extends @Nullable Object> extends Reaction implements CompletionStage<T> {

    final Node<T> node() {
        return (Node<T>) this;
    }

    private @Nullable Executor asyncExecutor() {
        Dispatcher dispatcher = node().scope.dispatcher;
        return dispatcher.isParallel() ? JdkSteps.SIDE_BY_SIDE : dispatcher.forAsyncSteps();
    }

    private static Executor given(Executor executor) {
        return requireNonNull(executor, "executor is null");
    }

    @Override
    public <U extends @Nullable Object> Promise<U> thenApply(Function<? super T, ? extends U> fn) {
        return JdkSteps.apply(node(), "thenApply", fn, null);
    }

    @Override
    public <U extends @Nullable Object> Promise<U> thenApplyAsync(Function<? super T, ? extends U> fn) {
        return JdkSteps.apply(node(), "thenApplyAsync", fn, asyncExecutor());
    }

    @Override
    public <U extends @Nullable Object> Promise<U> thenApplyAsync(
            Function<? super T, ? extends U> fn, Executor executor) {
        return JdkSteps.apply(node(), "thenApplyAsync", fn, given(executor));
    }

    @Override
    public Promise<@Nullable Void> thenAccept(Consumer<? super T> action) {
        return JdkSteps.accept(node(), "thenAccept", action, null);
    }

    @Override
    public Promise<@Nullable Void> thenAcceptAsync(Consumer<? super T> action) {
        return JdkSteps.accept(node(), "thenAcceptAsync", action, asyncExecutor());
    }

    @Override
    public Promise<@Nullable Void> thenAcceptAsync(Consumer<? super T> action, Executor executor) {
        return JdkSteps.accept(node(), "thenAcceptAsync", action, given(executor));
    }

    @Override
    public Promise<@Nullable Void> thenRun(Runnable action) {
        return JdkSteps.run(node(), "thenRun", action, null);
    }

    @Override
    public Promise<@Nullable Void> thenRunAsync(Runnable action) {
        return JdkSteps.run(node(), "thenRunAsync", action, asyncExecutor());
    }

    @Override
    public Promise<@Nullable Void> thenRunAsync(Runnable action, Executor executor) {
        return JdkSteps.run(node(), "thenRunAsync", action, given(executor));
    }

    @Override
    public <U extends @Nullable Object> Promise<U> thenCompose(Function<? super T, ? extends CompletionStage<U>> fn) {
        return JdkSteps.compose(node(), "thenCompose", fn, null);
    }

    @Override
    public <U extends @Nullable Object> Promise<U> thenComposeAsync(
            Function<? super T, ? extends CompletionStage<U>> fn) {
        return JdkSteps.compose(node(), "thenComposeAsync", fn, asyncExecutor());
    }

    @Override
    public <U extends @Nullable Object> Promise<U> thenComposeAsync(
            Function<? super T, ? extends CompletionStage<U>> fn, Executor executor) {
        return JdkSteps.compose(node(), "thenComposeAsync", fn, given(executor));
    }

    @Override
    public <U extends @Nullable Object, V extends @Nullable Object> Promise<V> thenCombine(
            CompletionStage<? extends U> other, BiFunction<? super T, ? super U, ? extends V> fn) {
        return JdkSteps.combine(node(), "thenCombine", other, fn, null);
    }

    @Override
    public <U extends @Nullable Object, V extends @Nullable Object> Promise<V> thenCombineAsync(
            CompletionStage<? extends U> other, BiFunction<? super T, ? super U, ? extends V> fn) {
        return JdkSteps.combine(node(), "thenCombineAsync", other, fn, asyncExecutor());
    }

    @Override
    public <U extends @Nullable Object, V extends @Nullable Object> Promise<V> thenCombineAsync(
            CompletionStage<? extends U> other, BiFunction<? super T, ? super U, ? extends V> fn, Executor executor) {
        return JdkSteps.combine(node(), "thenCombineAsync", other, fn, given(executor));
    }

    @Override
    public <U extends @Nullable Object> Promise<@Nullable Void> thenAcceptBoth(
            CompletionStage<? extends U> other, BiConsumer<? super T, ? super U> action) {
        return JdkSteps.acceptBoth(node(), "thenAcceptBoth", other, action, null);
    }

    @Override
    public <U extends @Nullable Object> Promise<@Nullable Void> thenAcceptBothAsync(
            CompletionStage<? extends U> other, BiConsumer<? super T, ? super U> action) {
        return JdkSteps.acceptBoth(node(), "thenAcceptBothAsync", other, action, asyncExecutor());
    }

    @Override
    public <U extends @Nullable Object> Promise<@Nullable Void> thenAcceptBothAsync(
            CompletionStage<? extends U> other, BiConsumer<? super T, ? super U> action, Executor executor) {
        return JdkSteps.acceptBoth(node(), "thenAcceptBothAsync", other, action, given(executor));
    }

    @Override
    public Promise<@Nullable Void> runAfterBoth(CompletionStage<?> other, Runnable action) {
        return JdkSteps.runAfterBoth(node(), "runAfterBoth", other, action, null);
    }

    @Override
    public Promise<@Nullable Void> runAfterBothAsync(CompletionStage<?> other, Runnable action) {
        return JdkSteps.runAfterBoth(node(), "runAfterBothAsync", other, action, asyncExecutor());
    }

    @Override
    public Promise<@Nullable Void> runAfterBothAsync(CompletionStage<?> other, Runnable action, Executor executor) {
        return JdkSteps.runAfterBoth(node(), "runAfterBothAsync", other, action, given(executor));
    }

    @Override
    public <U extends @Nullable Object> Promise<U> applyToEither(
            CompletionStage<? extends T> other, Function<? super T, U> fn) {
        return JdkSteps.applyToEither(node(), "applyToEither", other, fn, null);
    }

    @Override
    public <U extends @Nullable Object> Promise<U> applyToEitherAsync(
            CompletionStage<? extends T> other, Function<? super T, U> fn) {
        return JdkSteps.applyToEither(node(), "applyToEitherAsync", other, fn, asyncExecutor());
    }

    @Override
    public <U extends @Nullable Object> Promise<U> applyToEitherAsync(
            CompletionStage<? extends T> other, Function<? super T, U> fn, Executor executor) {
        return JdkSteps.applyToEither(node(), "applyToEitherAsync", other, fn, given(executor));
    }

    @Override
    public Promise<@Nullable Void> acceptEither(CompletionStage<? extends T> other, Consumer<? super T> action) {
        return JdkSteps.acceptEither(node(), "acceptEither", other, action, null);
    }

    @Override
    public Promise<@Nullable Void> acceptEitherAsync(CompletionStage<? extends T> other, Consumer<? super T> action) {
        return JdkSteps.acceptEither(node(), "acceptEitherAsync", other, action, asyncExecutor());
    }

    @Override
    public Promise<@Nullable Void> acceptEitherAsync(
            CompletionStage<? extends T> other, Consumer<? super T> action, Executor executor) {
        return JdkSteps.acceptEither(node(), "acceptEitherAsync", other, action, given(executor));
    }

    @Override
    public Promise<@Nullable Void> runAfterEither(CompletionStage<?> other, Runnable action) {
        return JdkSteps.runAfterEither(node(), "runAfterEither", other, action, null);
    }

    @Override
    public Promise<@Nullable Void> runAfterEitherAsync(CompletionStage<?> other, Runnable action) {
        return JdkSteps.runAfterEither(node(), "runAfterEitherAsync", other, action, asyncExecutor());
    }

    @Override
    public Promise<@Nullable Void> runAfterEitherAsync(CompletionStage<?> other, Runnable action, Executor executor) {
        return JdkSteps.runAfterEither(node(), "runAfterEitherAsync", other, action, given(executor));
    }

    @Override
    public <U extends @Nullable Object> Promise<U> handle(BiFunction<? super T, @Nullable Throwable, ? extends U> fn) {
        return JdkSteps.handle(node(), "handle", fn, null);
    }

    @Override
    public <U extends @Nullable Object> Promise<U> handleAsync(
            BiFunction<? super T, @Nullable Throwable, ? extends U> fn) {
        return JdkSteps.handle(node(), "handleAsync", fn, asyncExecutor());
    }

    @Override
    public <U extends @Nullable Object> Promise<U> handleAsync(
            BiFunction<? super T, @Nullable Throwable, ? extends U> fn, Executor executor) {
        return JdkSteps.handle(node(), "handleAsync", fn, given(executor));
    }

    @Override
    public Promise<T> whenComplete(BiConsumer<? super T, ? super @Nullable Throwable> action) {
        return JdkSteps.whenComplete(node(), "whenComplete", action, null);
    }

    @Override
    public Promise<T> whenCompleteAsync(BiConsumer<? super T, ? super @Nullable Throwable> action) {
        return JdkSteps.whenComplete(node(), "whenCompleteAsync", action, asyncExecutor());
    }

    @Override
    public Promise<T> whenCompleteAsync(BiConsumer<? super T, ? super @Nullable Throwable> action, Executor executor) {
        return JdkSteps.whenComplete(node(), "whenCompleteAsync", action, given(executor));
    }

    @Override
    public Promise<T> exceptionally(Function<Throwable, ? extends T> fn) {
        return JdkSteps.exceptionally(node(), "exceptionally", fn, null);
    }

    @Override
    public Promise<T> exceptionallyAsync(Function<Throwable, ? extends T> fn) {
        return JdkSteps.exceptionally(node(), "exceptionallyAsync", fn, asyncExecutor());
    }

    @Override
    public Promise<T> exceptionallyAsync(Function<Throwable, ? extends T> fn, Executor executor) {
        return JdkSteps.exceptionally(node(), "exceptionallyAsync", fn, given(executor));
    }

    @Override
    public Promise<T> exceptionallyCompose(Function<Throwable, ? extends CompletionStage<T>> fn) {
        return JdkSteps.exceptionallyCompose(node(), "exceptionallyCompose", fn, null);
    }

    @Override
    public Promise<T> exceptionallyComposeAsync(Function<Throwable, ? extends CompletionStage<T>> fn) {
        return JdkSteps.exceptionallyCompose(node(), "exceptionallyComposeAsync", fn, asyncExecutor());
    }

    @Override
    public Promise<T> exceptionallyComposeAsync(
            Function<Throwable, ? extends CompletionStage<T>> fn, Executor executor) {
        return JdkSteps.exceptionallyCompose(node(), "exceptionallyComposeAsync", fn, given(executor));
    }

    /**
     * Returns a new future with this promise's outcome, which handles a failure. Completing or cancelling the future does
     * nothing to the promise.
     */
    @Override
    public CompletableFuture<T> toCompletableFuture() {
        return PromiseFuture.of(node());
    }
}

package io.promisewatch;

import static io.promisewatch.StepNode.FAILURES;
import static io.promisewatch.StepNode.OUTCOMES;
import static io.promisewatch.StepNode.VALUES;
import static java.util.Objects.requireNonNull;

import io.promisewatch.function.ThrowingBiFunction;
import io.promisewatch.function.ThrowingConsumer;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.function.ThrowingPredicate;
import io.promisewatch.function.ThrowingRunnable;
import io.promisewatch.internal.schedule.Parking;
import io.promisewatch.monitor.internal.config.Durations;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A value, or a failure, that may not be there yet. It follows Promises/A+, and a failure that nobody handles is
 * reported with the lines that led to it.
 *
 * <p>A promise is a {@link CompletionStage} but no {@code Future}: its holder can neither complete nor cancel it. The
 * methods declared here take handlers that may throw anything, and always hand over the original exception. The
 * inherited ones treat outcomes as {@code CompletableFuture} does, {@code CompletionException} included. The
 * {@link Scheduler} decides where handlers of both kinds run.
 *
 * <p>Where a handler may return a value or a stage there are two methods: {@link #then} and {@link #flatMap},
 * {@link #otherwise} and {@link #recover}, and elsewhere {@code x} and {@code flatX}. A value may be null. Any other
 * argument that is null, and a negative duration, throws at the call.
 *
 * @param <T> the type of the value
 */
public abstract sealed class Promise<T extends @Nullable Object> extends StageMethods<T> permits Node {

    Promise() {}

    // Creating

    /** Returns a promise that is fulfilled with the value. For a stage, see {@link #when}. */
    public static <T extends @Nullable Object> Promise<T> resolve(T value) {
        return new FulfilledNode<>(Engine.origin(), value);
    }

    /** Returns a promise that is fulfilled, and has no value. */
    public static Promise<@Nullable Void> resolve() {
        return new FulfilledNode<>(Engine.origin(), null);
    }

    /** Returns a promise that is fulfilled after a pause, which holds no thread. */
    public static Promise<@Nullable Void> delayed(Duration duration) {
        return resolve().delay(duration);
    }

    /** Returns a promise that is rejected with the reason. */
    public static <T extends @Nullable Object> Promise<T> reject(Throwable reason) {
        return PromiseFactories.reject(Engine.origin(), reason);
    }

    /**
     * Returns a promise as it is, and for any other stage a promise with its outcome, a {@code CompletionException}
     * unwrapped. Only the first outcome of a stage that gives several counts, and a stage that throws has failed.
     */
    public static <T extends @Nullable Object> Promise<T> when(CompletionStage<T> stage) {
        return requireNonNull(stage, "stage is null") instanceof Promise<T> promise
                ? promise
                : ForeignStages.when(Engine.origin(), stage);
    }

    /** Runs the starter at once, with the authority to settle the promise. If it throws first, that rejects. */
    public static <T extends @Nullable Object> Promise<T> create(ThrowingConsumer<? super Resolver<T>> starter) {
        return PromiseFactories.create(Engine.origin(), starter);
    }

    /** Returns a pending promise together with the authority to settle it. */
    public static <T extends @Nullable Object> Deferred<T> defer() {
        return PromiseFactories.defer(Engine.origin());
    }

    /** Runs the task at once, and returns a promise for what it returns or throws. */
    public static <T extends @Nullable Object> Promise<T> attempt(Callable<? extends T> task) {
        return PromiseFactories.attempt(Engine.origin(), false, task);
    }

    /** Like {@link #attempt(Callable)}, for a task that returns a stage. */
    public static <T extends @Nullable Object> Promise<T> flatAttempt(
            Callable<? extends CompletionStage<? extends T>> task) {
        return PromiseFactories.attempt(Engine.origin(), true, task);
    }

    /** Calls the function when its argument is there. A failed argument rejects the result. */
    public static <A extends @Nullable Object, R extends @Nullable Object> Promise<R> attempt(
            CompletionStage<? extends A> argument, ThrowingFunction<? super A, ? extends R> function) {
        return JoinCalls.call("attempt", false, argument, function);
    }

    /** Like {@link #attempt(CompletionStage, ThrowingFunction)}, for a function that returns a stage. */
    public static <A extends @Nullable Object, R extends @Nullable Object> Promise<R> flatAttempt(
            CompletionStage<? extends A> argument,
            ThrowingFunction<? super A, ? extends CompletionStage<? extends R>> function) {
        return JoinCalls.call("flatAttempt", true, argument, function);
    }

    /** Calls the function when both its arguments are there. For more, see {@link Promises#spread}. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            Promise<R> attempt(
                    CompletionStage<? extends A> first,
                    CompletionStage<? extends B> second,
                    ThrowingBiFunction<? super A, ? super B, ? extends R> function) {
        return JoinCalls.call("attempt", false, first, second, function);
    }

    /** Like {@link #attempt(CompletionStage, CompletionStage, ThrowingBiFunction)}, for a function that returns a stage. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            Promise<R> flatAttempt(
                    CompletionStage<? extends A> first,
                    CompletionStage<? extends B> second,
                    ThrowingBiFunction<? super A, ? super B, ? extends CompletionStage<? extends R>> function) {
        return JoinCalls.call("flatAttempt", true, first, second, function);
    }

    /** Runs blocking work away from the scheduler, on a virtual thread where the JDK has them. */
    public static <T extends @Nullable Object> Promise<T> async(Callable<? extends T> task) {
        return PromiseFactories.async(Engine.origin(), task, null);
    }

    /** Runs work on this executor. If that refuses, the promise is rejected. Handlers still run on the scheduler. */
    public static <T extends @Nullable Object> Promise<T> async(Callable<? extends T> task, Executor executor) {
        return PromiseFactories.async(Engine.origin(), task, requireNonNull(executor, "executor is null"));
    }

    /** Like {@link #async(Callable)}, for work without a result. */
    public static Promise<@Nullable Void> runAsync(ThrowingRunnable task) {
        return PromiseFactories.runAsync(Engine.origin(), task, null);
    }

    /** Like {@link #async(Callable, Executor)}, for work without a result. */
    public static Promise<@Nullable Void> runAsync(ThrowingRunnable task, Executor executor) {
        return PromiseFactories.runAsync(Engine.origin(), task, requireNonNull(executor, "executor is null"));
    }

    // Chaining

    /** Returns a promise for what the handler makes of the value. A failure passes it by. */
    public final <R extends @Nullable Object> Promise<R> then(ThrowingFunction<? super T, ? extends R> onFulfilled) {
        return StepNode.Transform.attach(node(), false, requireNonNull(onFulfilled, "onFulfilled is null"));
    }

    /** Runs one of the handlers. The second does not see what the first throws. */
    public final <R extends @Nullable Object> Promise<R> then(
            ThrowingFunction<? super T, ? extends R> onFulfilled,
            ThrowingFunction<? super Throwable, ? extends R> onRejected) {
        return either("then", false, onFulfilled, onRejected);
    }

    /** Returns a promise with the outcome of the stage that the handler makes of the value. */
    public final <R extends @Nullable Object> Promise<R> flatMap(
            ThrowingFunction<? super T, ? extends CompletionStage<? extends R>> onFulfilled) {
        return StepNode.Transform.attach(node(), true, requireNonNull(onFulfilled, "onFulfilled is null"));
    }

    /** Like {@link #then(ThrowingFunction, ThrowingFunction)}, for handlers that return stages. */
    public final <R extends @Nullable Object> Promise<R> flatMap(
            ThrowingFunction<? super T, ? extends CompletionStage<? extends R>> onFulfilled,
            ThrowingFunction<? super Throwable, ? extends CompletionStage<? extends R>> onRejected) {
        return either("flatMap", true, onFulfilled, onRejected);
    }

    /** Like {@link #then(ThrowingFunction)}, for a handler that returns nothing. */
    public final Promise<@Nullable Void> consume(ThrowingConsumer<? super T> onFulfilled) {
        checkVoid(requireNonNull(onFulfilled, "onFulfilled is null"), "consume", "flatMap");
        return StepNode.attach(node(), "consume", onFulfilled, VALUES, (step, input) -> {
            onFulfilled.accept(Outcomes.<T>value(input));
            return Outcomes.NULL;
        });
    }

    /** Like {@link #then(ThrowingFunction, ThrowingFunction)}, for handlers that return nothing. */
    public final Promise<@Nullable Void> consume(
            ThrowingConsumer<? super T> onFulfilled, ThrowingConsumer<? super Throwable> onRejected) {
        requireNonNull(onFulfilled, "onFulfilled is null");
        checkVoid(requireNonNull(onRejected, "onRejected is null"), "consume", "flatMap");
        return StepNode.attach(
                node(), "consume", onRejected, OUTCOMES, StepBodies.<T>consumer(onFulfilled, onRejected));
    }

    /** Handles a failure with a handler that returns nothing. The result has no value, whatever the outcome was. */
    public final Promise<@Nullable Void> consumeFailure(ThrowingConsumer<? super Throwable> handler) {
        checkVoid(requireNonNull(handler, "handler is null"), "consumeFailure", "recover");
        return StepNode.attach(node(), "consumeFailure", handler, OUTCOMES, StepBodies.consumer(value -> {}, handler));
    }

    /** Handles a failure by making a value of it. A value passes the handler by. */
    public final Promise<T> otherwise(ThrowingFunction<? super Throwable, ? extends T> handler) {
        return catching("otherwise", false, Throwable.class, handler);
    }

    /** Handles a failure of this type. Any other goes on, unhandled. */
    public final <E extends Throwable> Promise<T> otherwise(
            Class<E> type, ThrowingFunction<? super E, ? extends T> handler) {
        return catching("otherwise", false, type, handler);
    }

    /** Handles a failure that matches. Any other goes on, unhandled. */
    public final Promise<T> otherwise(
            ThrowingPredicate<? super Throwable> matches, ThrowingFunction<? super Throwable, ? extends T> handler) {
        return catching("otherwise", false, matches, handler);
    }

    /** Like {@link #otherwise(ThrowingFunction)}, for a handler that returns a stage. */
    public final Promise<T> recover(
            ThrowingFunction<? super Throwable, ? extends CompletionStage<? extends T>> handler) {
        return catching("recover", true, Throwable.class, handler);
    }

    /** Like {@link #otherwise(Class, ThrowingFunction)}, for a handler that returns a stage. */
    public final <E extends Throwable> Promise<T> recover(
            Class<E> type, ThrowingFunction<? super E, ? extends CompletionStage<? extends T>> handler) {
        return catching("recover", true, type, handler);
    }

    /** Like {@link #otherwise(ThrowingPredicate, ThrowingFunction)}, for a handler that returns a stage. */
    public final Promise<T> recover(
            ThrowingPredicate<? super Throwable> matches,
            ThrowingFunction<? super Throwable, ? extends CompletionStage<? extends T>> handler) {
        return catching("recover", true, matches, handler);
    }

    /** Runs a clean-up whatever the outcome, and keeps that unless the clean-up fails. It handles nothing. */
    public final Promise<T> ensure(ThrowingRunnable cleanUp) {
        checkVoid(requireNonNull(cleanUp, "cleanUp is null"), "ensure", "flatEnsure");
        return StepNode.attach(
                node(), "ensure", cleanUp, OUTCOMES, StepBodies.effect("ensure", unused -> cleanUp.run()));
    }

    /** Like {@link #ensure}, and waits for the stage that the clean-up returns. */
    public final Promise<T> flatEnsure(Callable<? extends CompletionStage<?>> cleanUp) {
        requireNonNull(cleanUp, "cleanUp is null");
        return StepNode.attach(
                node(), "flatEnsure", cleanUp, OUTCOMES, StepBodies.flatEffect("flatEnsure", unused -> cleanUp.call()));
    }

    /** Shows the value to an action, and keeps it unless the action fails. */
    public final Promise<T> tap(ThrowingConsumer<? super T> action) {
        checkVoid(requireNonNull(action, "action is null"), "tap", "flatTap");
        return StepNode.attach(node(), "tap", action, VALUES, (step, input) -> {
            action.accept(Outcomes.<T>value(input));
            return input;
        });
    }

    /** Like {@link #tap}, and waits for the stage that the action returns. */
    public final Promise<T> flatTap(ThrowingFunction<? super T, ? extends CompletionStage<?>> action) {
        requireNonNull(action, "action is null");
        StepNode.Body body = StepBodies.flatEffect("flatTap", input -> action.apply(Outcomes.<T>value(input)));
        return StepNode.attach(node(), "flatTap", action, VALUES, body);
    }

    /** Shows a failure to an action, such as a logger, without handling it. It goes on unless the action fails. */
    public final Promise<T> tapFailure(ThrowingConsumer<? super Throwable> action) {
        checkVoid(requireNonNull(action, "action is null"), "tapFailure", "flatTapFailure");
        StepNode.Body body =
                StepBodies.effect("tapFailure", input -> action.accept(((RejectedOutcome) input).reason()));
        return StepNode.attach(node(), "tapFailure", action, FAILURES, body);
    }

    /** Like {@link #tapFailure}, and waits for the stage that the action returns. */
    public final Promise<T> flatTapFailure(ThrowingFunction<? super Throwable, ? extends CompletionStage<?>> action) {
        requireNonNull(action, "action is null");
        StepNode.Body body =
                StepBodies.flatEffect("flatTapFailure", input -> action.apply(((RejectedOutcome) input).reason()));
        return StepNode.attach(node(), "flatTapFailure", action, FAILURES, body);
    }

    /** Replaces the value. */
    public final <R extends @Nullable Object> Promise<R> thenReturn(R value) {
        return StepNode.attach(node(), "thenReturn", null, VALUES, (step, input) -> Outcomes.of(value));
    }

    /** Handles any failure by replacing it with the value. */
    public final Promise<T> orElse(T value) {
        return StepNode.attach(node(), "orElse", null, FAILURES, (step, input) -> {
            ((RejectedOutcome) input).rejection.handled();
            return Outcomes.of(value);
        });
    }

    /** Combines this value with the other stage's. The first of them to fail rejects the result at once. */
    public final <U extends @Nullable Object, R extends @Nullable Object> Promise<R> fold(
            CompletionStage<? extends U> other, ThrowingBiFunction<? super T, ? super U, ? extends R> function) {
        return JoinCalls.fold("fold", false, node(), other, function);
    }

    /** Like {@link #fold}, for a function that returns a stage. */
    public final <U extends @Nullable Object, R extends @Nullable Object> Promise<R> flatFold(
            CompletionStage<? extends U> other,
            ThrowingBiFunction<? super T, ? super U, ? extends CompletionStage<? extends R>> function) {
        return JoinCalls.fold("flatFold", true, node(), other, function);
    }

    // Time

    /** Passes the value on after a pause, which begins when the value is there. A failure passes at once. */
    public final Promise<T> delay(Duration duration) {
        return DelayNode.attach(node(), Durations.nanos(duration, "duration"));
    }

    /**
     * Rejects with a {@link java.util.concurrent.TimeoutException} unless this promise settles in time. The work behind it
     * goes on; should that fail later, the failure is listed as discarded.
     */
    public final Promise<T> timeout(Duration duration) {
        return TimeoutCombinator.attach(node(), Durations.nanos(duration, "duration"), null);
    }

    /** Like {@link #timeout(Duration)}, with this reason. */
    public final Promise<T> timeout(Duration duration, Throwable reason) {
        return TimeoutCombinator.attach(
                node(), Durations.nanos(duration, "duration"), requireNonNull(reason, "reason is null"));
    }

    // Ending

    /**
     * Ends the chain. A failure that gets here is lost at once, and goes to the uncaught-exception handler of the thread
     * that finds it. A cancellation ends quietly.
     */
    public final void done() {
        StepNode.attach(node(), "done", null, FAILURES | StepNode.TERMINAL, StepBodies::end);
    }

    /** Gives the value to the handler, and {@link #done() ends} the chain. */
    public final void done(ThrowingConsumer<? super T> onFulfilled) {
        tap(requireNonNull(onFulfilled, "onFulfilled is null")).done();
    }

    /** Gives the outcome to one of the handlers, and {@link #done() ends} the chain. */
    public final void done(ThrowingConsumer<? super T> onFulfilled, ThrowingConsumer<? super Throwable> onRejected) {
        requireNonNull(onFulfilled, "onFulfilled is null");
        requireNonNull(onRejected, "onRejected is null");
        StepNode.attach(node(), "done", onRejected, OUTCOMES, StepBodies.<T>consumer(onFulfilled, onRejected))
                .done();
    }

    /**
     * Blocks until the promise settles, and returns its value. Inside a handler this lets other handlers run meanwhile, so
     * it cannot deadlock the scheduler. On the event loop, do not await while holding a lock that other handlers take.
     *
     * @throws InterruptedException if the thread is interrupted while the promise is pending
     * @throws Exception the original exception, which is thereby handled
     */
    public final T await() throws Exception {
        return AwaitReaction.valueOf(node(), Parking.FOR_EVER);
    }

    /**
     * Like {@link #await()}, for at most this long in real time. Giving up neither changes nor handles the promise.
     *
     * @throws java.util.concurrent.TimeoutException if the time is up
     * @throws Exception as {@link #await()} does
     */
    public final T await(Duration duration) throws Exception {
        return AwaitReaction.valueOf(node(), Durations.nanos(duration, "duration"));
    }

    /**
     * Like {@link #await()}, for code that may throw no checked exception. An unchecked failure is thrown as it is.
     *
     * @throws java.util.concurrent.CompletionException with a checked failure as its cause, or with an {@code
     *     InterruptedException} if the thread is interrupted. The thread's interrupt flag then stays set
     */
    public final T awaitUnchecked() {
        try {
            return await();
        } catch (Throwable thrown) {
            throw AwaitReaction.unchecked(node(), thrown);
        }
    }

    /** Like {@link #awaitUnchecked()}, for at most this long. When the time is up, the cause is a {@code TimeoutException}. */
    public final T awaitUnchecked(Duration duration) {
        try {
            return await(duration);
        } catch (Throwable thrown) {
            throw AwaitReaction.unchecked(node(), thrown);
        }
    }

    // Looking on

    /** Returns the state at this moment, without handling a failure. */
    public final Snapshot<T> inspect() {
        return Outcomes.snapshot(node().outcome());
    }

    /** Shows the outcome to an observer, without changing or handling it. What the observer throws is reported. */
    public final Promise<T> observe(ThrowingConsumer<? super Snapshot<T>> observer) {
        requireNonNull(observer, "observer is null");
        return StepNode.attach(node(), "observe", observer, OUTCOMES, StepBodies.<T>observer(observer));
    }

    /**
     * Shows the handler the {@link Resolver#progress updates} of this type that come down the chain, in order and before
     * the outcome. All updates travel on. What the handler throws is reported, and does not reject.
     */
    public final <U> Promise<T> progress(Class<U> type, ThrowingConsumer<? super U> handler) {
        requireNonNull(type, "type is null");
        return ProgressNode.attach(node(), false, requireNonNull(handler, "handler is null"), update -> {
            if (type.isInstance(update)) {
                handler.accept(type.cast(update));
            }
            return update;
        });
    }

    /** Like {@link #progress}, but what travels on is the handler's result; nothing if that is null or it throws. */
    public final <U> Promise<T> mapProgress(Class<U> type, ThrowingFunction<? super U, ?> handler) {
        requireNonNull(type, "type is null");
        return ProgressNode.attach(
                node(),
                true,
                requireNonNull(handler, "handler is null"),
                update -> type.isInstance(update) ? handler.apply(type.cast(update)) : update);
    }

    // Bound context

    /**
     * Binds an object that the handlers further down can read with {@link #context}, until it is rebound or unbound. If the
     * promise is cached, the handlers that another request or a later user attaches to it do not get the object.
     */
    public final Promise<T> with(Object context) {
        return RelayNode.attach(node(), new EngineScope(node().scope, requireNonNull(context, "context is null")));
    }

    /** Unbinds what {@link #with} has bound. */
    public final Promise<T> withoutContext() {
        return RelayNode.attach(node(), node().scope.unbound);
    }

    /** Returns the object that is bound for the running handler; nothing if there is none of this type. */
    public static <C> Optional<C> context(Class<C> type) {
        requireNonNull(type, "type is null");
        Node<?> origin = Node.ofThread();
        return Optional.ofNullable(origin == null ? null : origin.scope.bound)
                .filter(type::isInstance)
                .map(type::cast);
    }

    // Telling the monitor

    /**
     * Names the step in traces and the waterfall, and has it {@link TimingListener timed} from now. The name, of 1 to 200
     * characters, becomes a meter's tag: it should be a constant.
     */
    public final Promise<T> named(String name) {
        return RelayNode.named(node(), requireNonNull(name, "name is null"));
    }

    /** Says that a failure will be handled after the grace period. It is still reported if it is lost. */
    public final Promise<T> handleLater() {
        return RelayNode.handleLater(node());
    }

    /** Says that this promise may be pending for long, so that waiting for it is never stuck. Returns this promise. */
    public final Promise<T> longLived() {
        node().target().longLived = true;
        if (this instanceof SourceNode<T> source) {
            source.waitersChanged();
        }
        return this;
    }

    /** Returns the state, never with the value. */
    @Override
    public final String toString() {
        Object outcome = node().outcome();
        if (outcome instanceof RejectedOutcome failed) {
            return "Promise[rejected: " + RejectedOutcome.describe(failed.reason()) + "]";
        }
        return outcome == null ? "Promise[pending]" : "Promise[fulfilled]";
    }

    private void checkVoid(Object handler, String operation, String instead) {
        UnawaitedStages.checkVoid(node().scope, handler, operation, instead);
    }

    private <R extends @Nullable Object> Promise<R> either(
            String operation,
            boolean flat,
            ThrowingFunction<? super T, ?> onFulfilled,
            ThrowingFunction<? super Throwable, ?> onRejected) {
        requireNonNull(onFulfilled, "onFulfilled is null");
        requireNonNull(onRejected, "onRejected is null");
        return StepNode.attach(node(), operation, onRejected, OUTCOMES, (step, input) -> {
            Object result = input instanceof RejectedOutcome failed
                    ? onRejected.apply(failed.take())
                    : onFulfilled.apply(Outcomes.<T>value(input));
            return StepBodies.result(step, flat, result);
        });
    }

    private <E extends Throwable> Promise<T> catching(
            String operation, boolean flat, Class<E> type, ThrowingFunction<? super E, ?> handler) {
        requireNonNull(type, "type is null");
        requireNonNull(handler, "handler is null");
        StepNode.Body body =
                StepBodies.recovery(operation, flat, type::isInstance, reason -> handler.apply(type.cast(reason)));
        return StepNode.attach(node(), operation, handler, FAILURES, body);
    }

    private Promise<T> catching(
            String operation,
            boolean flat,
            ThrowingPredicate<? super Throwable> matches,
            ThrowingFunction<? super Throwable, ?> handler) {
        requireNonNull(matches, "matches is null");
        requireNonNull(handler, "handler is null");
        return StepNode.attach(
                node(), operation, handler, FAILURES, StepBodies.recovery(operation, flat, matches, handler::apply));
    }
}

package io.promisewatch.interop;

import static java.util.Objects.requireNonNull;

import io.promisewatch.Promise;
import io.promisewatch.Resolver;
import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.FlowSupport.Answer;
import io.promisewatch.internal.bridge.FlowCalls;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Converts between promises and APIs with one {@code (error, value)} callback, as Node.js has them. An error that is not
 * null is a failure, whatever the value. The contract of {@link Callbacks} holds here too.
 */
public final class ErrorFirst {
    private ErrorFirst() {}

    /**
     * An API without other arguments.
     *
     * @param <T> the type of its result
     */
    @FunctionalInterface
    public interface Api<T extends @Nullable Object> {
        /** Starts the work. */
        void start(BiConsumer<@Nullable Throwable, @Nullable T> callback) throws Throwable;
    }

    /**
     * An API with one other argument.
     *
     * @param <A> the type of the argument
     * @param <T> the type of its result
     */
    @FunctionalInterface
    public interface UnaryApi<A extends @Nullable Object, T extends @Nullable Object> {
        /** Starts the work. */
        void start(A argument, BiConsumer<@Nullable Throwable, @Nullable T> callback) throws Throwable;
    }

    /**
     * An API with two other arguments.
     *
     * @param <A> the type of the first
     * @param <B> the type of the second
     * @param <T> the type of its result
     */
    @FunctionalInterface
    public interface BinaryApi<A extends @Nullable Object, B extends @Nullable Object, T extends @Nullable Object> {
        /** Starts the work. */
        void start(A first, B second, BiConsumer<@Nullable Throwable, @Nullable T> callback) throws Throwable;
    }

    /** Calls the API, and returns a promise for its answer. */
    public static <T extends @Nullable Object> Promise<T> call(Api<T> api) {
        return start(FlowCalls.of("call", requireNonNull(api, "api is null")), api);
    }

    /** Returns a function that {@link #call calls} the API with its argument. */
    public static <A extends @Nullable Object, T extends @Nullable Object> Function<A, Promise<T>> lift(
            UnaryApi<A, T> api) {
        requireNonNull(api, "api is null");
        return argument -> start(FlowCalls.walked("apply"), callback -> api.start(argument, callback));
    }

    /** Returns a function that {@link #call calls} the API with its two arguments. */
    public static <A extends @Nullable Object, B extends @Nullable Object, T extends @Nullable Object>
            BiFunction<A, B, Promise<T>> lift(BinaryApi<A, B, T> api) {
        requireNonNull(api, "api is null");
        return (first, second) -> start(FlowCalls.walked("apply"), callback -> api.start(first, second, callback));
    }

    /**
     * Like {@link Functions#liftAll(Class, Object)}, for a target whose methods end in a callback. That may be any
     * functional interface that returns nothing, and takes an exception and perhaps a value.
     */
    public static <I> I liftAll(Class<I> type, Object target) {
        return liftAll(type, target, name -> name);
    }

    /** Like {@link #liftAll(Class, Object)}, with a rule that turns a name in the interface into the target's. */
    public static <I> I liftAll(Class<I> type, Object target, UnaryOperator<String> rename) {
        return Style.ERROR_FIRST.liftAll(type, target, rename);
    }

    /** Returns a callback that settles the resolver's promise. */
    public static <T extends @Nullable Object> BiConsumer<@Nullable Throwable, @Nullable T> callback(
            Resolver<T> resolver) {
        requireNonNull(resolver, "resolver is null");
        return callback(resolver::resolve, resolver::reject);
    }

    /**
     * Gives the stage's outcome to a callback, once and as a handler. That handles a failure. What the callback throws is
     * reported as unhandled, and does not come back to it.
     */
    public static <T extends @Nullable Object> void bind(
            CompletionStage<? extends T> stage, BiConsumer<? super @Nullable Throwable, ? super @Nullable T> callback) {
        requireNonNull(callback, "callback is null");
        Promise<? extends T> promise = Promise.when(stage);
        Promise<Runnable> notice = promise.then(
                value -> () -> callback.accept(null, value), reason -> () -> callback.accept(reason, null));
        FlowCalls.behind(promise, "bind").flatMap(notice, call -> {
            call.run();
            return Promise.resolve(true);
        });
    }

    /** Returns a consumer that {@link #bind binds} the callback to each stage that it is given. */
    public static <T extends @Nullable Object> Consumer<CompletionStage<T>> liftCallback(
            BiConsumer<? super @Nullable Throwable, ? super @Nullable T> callback) {
        requireNonNull(callback, "callback is null");
        return stage -> bind(stage, callback);
    }

    private static <T extends @Nullable Object> Promise<T> start(FlowSupport support, Api<T> api) {
        return Promise.when(support.create((Answer<T> answer) -> api.start(callback(answer::resolve, answer::reject))));
    }

    private static <T extends @Nullable Object> BiConsumer<@Nullable Throwable, @Nullable T> callback(
            Consumer<T> onValue, Consumer<Throwable> onError) {
        return (error, value) -> {
            if (error == null) {
                onValue.accept(value);
            } else {
                onError.accept(error);
            }
        };
    }
}

package io.promisewatch.interop;

import static java.util.Objects.requireNonNull;

import io.promisewatch.Promise;
import io.promisewatch.function.ThrowingConsumer;
import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.FlowSupport.Answer;
import io.promisewatch.internal.bridge.FlowCalls;
import java.nio.channels.CompletionHandler;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns APIs that take a callback and an errback into promises. A lambda puts the two wherever the API wants them:
 *
 * <pre>{@code
 * Promise<Page> page = Callbacks.call((callback, errback) -> http.get(errback, url, callback));
 * }</pre>
 *
 * <p>The API is called at once. Its first answer, on any thread, settles the promise, and so does a throw. A failure after
 * that is listed as discarded. An API that never answers leaves a promise that the monitor finds stuck, or lost.
 */
public final class Callbacks {
    private Callbacks() {}

    /**
     * An API without other arguments.
     *
     * @param <T> the type of its result
     */
    @FunctionalInterface
    public interface Api<T extends @Nullable Object> {
        /** Starts the work. */
        void start(Consumer<T> callback, Consumer<Throwable> errback) throws Throwable;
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
        void start(A argument, Consumer<T> callback, Consumer<Throwable> errback) throws Throwable;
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
        void start(A first, B second, Consumer<T> callback, Consumer<Throwable> errback) throws Throwable;
    }

    /** Calls the API, and returns a promise for its answer. */
    public static <T extends @Nullable Object> Promise<T> call(Api<T> api) {
        return start(FlowCalls.of("call", requireNonNull(api, "api is null")), api);
    }

    /** Returns a function that {@link #call calls} the API with its argument. */
    public static <A extends @Nullable Object, T extends @Nullable Object> Function<A, Promise<T>> lift(
            UnaryApi<A, T> api) {
        requireNonNull(api, "api is null");
        return argument ->
                start(FlowCalls.walked("apply"), (callback, errback) -> api.start(argument, callback, errback));
    }

    /** Returns a function that {@link #call calls} the API with its two arguments. */
    public static <A extends @Nullable Object, B extends @Nullable Object, T extends @Nullable Object>
            BiFunction<A, B, Promise<T>> lift(BinaryApi<A, B, T> api) {
        requireNonNull(api, "api is null");
        return (first, second) ->
                start(FlowCalls.walked("apply"), (callback, errback) -> api.start(first, second, callback, errback));
    }

    /** Like {@link #call}, for an API that takes {@code java.nio}'s completion handler. The attachment is ignored. */
    public static <T extends @Nullable Object> Promise<T> nio(
            ThrowingConsumer<CompletionHandler<T, @Nullable Object>> api) {
        FlowSupport support = FlowCalls.of("nio", requireNonNull(api, "api is null"));
        return start(
                support,
                (callback, errback) -> api.accept(new CompletionHandler<>() {
                    @Override
                    public void completed(T value, @Nullable Object attachment) {
                        callback.accept(value);
                    }

                    @Override
                    public void failed(Throwable reason, @Nullable Object attachment) {
                        errback.accept(reason);
                    }
                }));
    }

    /**
     * Like {@link Functions#liftAll(Class, Object)}, for a target whose methods end in a callback and an errback. These may
     * be any functional interfaces that return nothing: the first takes the value or nothing, the second an exception.
     */
    public static <I> I liftAll(Class<I> type, Object target) {
        return liftAll(type, target, name -> name);
    }

    /** Like {@link #liftAll(Class, Object)}, with a rule that turns a name in the interface into the target's. */
    public static <I> I liftAll(Class<I> type, Object target, UnaryOperator<String> rename) {
        return Style.CALLBACK_AND_ERRBACK.liftAll(type, target, rename);
    }

    private static <T extends @Nullable Object> Promise<T> start(FlowSupport support, Api<T> api) {
        return Promise.when(support.create(
                (Answer<T> answer) -> api.start(answer::resolve, reason -> answer.reject(Style.reason(reason)))));
    }
}

package io.promisewatch.interop;

import static java.util.Objects.requireNonNull;

import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.function.ThrowingBiFunction;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.internal.bridge.FlowCalls;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Lets ordinary functions and objects take and return promises. For a single call, see {@link Promise#attempt}.
 *
 * <p>A lifted function runs as a handler when its arguments are there. A failed argument, or a throw, rejects its result.
 */
public final class Functions {
    private Functions() {}

    /** Returns a function from a stage to a promise. */
    public static <A extends @Nullable Object, R extends @Nullable Object>
            Function<CompletionStage<A>, Promise<R>> lift(ThrowingFunction<? super A, ? extends R> function) {
        requireNonNull(function, "function is null");
        return flatLift((A argument) -> Promise.<R>resolve(function.apply(argument)));
    }

    /** Returns a function from two stages to a promise. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            BiFunction<CompletionStage<A>, CompletionStage<B>, Promise<R>> lift(
                    ThrowingBiFunction<? super A, ? super B, ? extends R> function) {
        requireNonNull(function, "function is null");
        return flatLift((A first, B second) -> Promise.<R>resolve(function.apply(first, second)));
    }

    /** Like {@link #lift(ThrowingFunction)}, for a function that returns a stage. */
    public static <A extends @Nullable Object, R extends @Nullable Object>
            Function<CompletionStage<A>, Promise<R>> flatLift(
                    ThrowingFunction<? super A, ? extends CompletionStage<? extends R>> function) {
        requireNonNull(function, "function is null");
        return argument -> call(Promise.when(requireNonNull(argument, "argument is null")), function);
    }

    /** Like {@link #lift(ThrowingBiFunction)}, for a function that returns a stage. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            BiFunction<CompletionStage<A>, CompletionStage<B>, Promise<R>> flatLift(
                    ThrowingBiFunction<? super A, ? super B, ? extends CompletionStage<? extends R>> function) {
        requireNonNull(function, "function is null");
        return (first, second) ->
                call(Promises.<A, B>join(first, second), both -> function.apply(both.first(), both.second()));
    }

    /** Returns a lifted function that applies the first function and then the second. For more, use its {@code andThen}. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            Function<CompletionStage<A>, Promise<R>> compose(
                    ThrowingFunction<? super A, ? extends B> first, ThrowingFunction<? super B, ? extends R> second) {
        return Functions.<A, B>lift(requireNonNull(first, "first is null"))
                .andThen(Functions.<B, R>lift(requireNonNull(second, "second is null")));
    }

    /** Like {@link #compose}, for functions that return stages. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            Function<CompletionStage<A>, Promise<R>> flatCompose(
                    ThrowingFunction<? super A, ? extends CompletionStage<? extends B>> first,
                    ThrowingFunction<? super B, ? extends CompletionStage<? extends R>> second) {
        return Functions.<A, B>flatLift(requireNonNull(first, "first is null"))
                .andThen(Functions.<B, R>flatLift(requireNonNull(second, "second is null")));
    }

    /**
     * Puts an object's methods behind an interface whose methods return {@code Promise} or {@code CompletionStage}. Each
     * calls, at once and on the caller's thread, the target's public method that has its name and takes its arguments.
     * What that returns or throws settles the promise; a stage is followed, and {@code void} gives {@code Void}. The
     * interface's default methods stay as they are.
     *
     * @throws IllegalArgumentException naming the method, if one has no counterpart, or several, or one that gives another
     *     type. Types are compared without their own type arguments
     */
    public static <I> I liftAll(Class<I> type, Object target) {
        return liftAll(type, target, name -> name);
    }

    /** Like {@link #liftAll(Class, Object)}, with a rule that turns a name in the interface into the target's. */
    public static <I> I liftAll(Class<I> type, Object target, UnaryOperator<String> rename) {
        return Style.RETURNING.liftAll(type, target, rename);
    }

    private static <A extends @Nullable Object, R extends @Nullable Object> Promise<R> call(
            Promise<A> argument, ThrowingFunction<? super A, ? extends CompletionStage<? extends R>> function) {
        return Promise.when(FlowCalls.behind(argument, "apply").<A, R>flatMap(argument, function));
    }
}

package io.promisewatch.flow;

import static java.util.Objects.requireNonNull;

import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.bridge.FlowCalls;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks in series, each fed by the one before, or all at once. A task is a function that starts some work when it
 * is called, so this class decides when each one starts.
 *
 * <p>The tasks are copied at the call. They run as handlers, so they should not block, except in {@link #parallel}. The
 * {@code flat} forms take tasks that return stages. Lists of results are unmodifiable and in the order of the tasks.
 */
public final class Tasks {
    private Tasks() {}

    /** Runs the tasks one after the other, and gives all their results. Nothing starts after a failure. */
    @SafeVarargs
    public static <T extends @Nullable Object> Promise<List<T>> sequence(Callable<? extends T>... tasks) {
        return sequence(listOf(tasks));
    }

    /** Like {@link #sequence(Callable[])}, and nothing starts once the token is cancelled. */
    @SafeVarargs
    public static <T extends @Nullable Object> Promise<List<T>> sequence(
            CancellationToken token, Callable<? extends T>... tasks) {
        return sequence(token, listOf(tasks));
    }

    /** Like {@link #sequence(Callable[])}, for a collection. */
    public static <T extends @Nullable Object> Promise<List<T>> sequence(
            Iterable<? extends Callable<? extends T>> tasks) {
        return sequence(CancellationToken.never(), tasks);
    }

    /** Like {@link #sequence(Iterable)}, and nothing starts once the token is cancelled. */
    public static <T extends @Nullable Object> Promise<List<T>> sequence(
            CancellationToken token, Iterable<? extends Callable<? extends T>> tasks) {
        return inSeries(
                "sequence", token, copy(tasks, task -> Stages.<T>ofTask(task, "Tasks.sequence", "flatSequence")));
    }

    /** Like {@link #sequence(Callable[])}, and each task's stage is awaited before the next task starts. */
    @SafeVarargs
    public static <T extends @Nullable Object> Promise<List<T>> flatSequence(
            Callable<? extends CompletionStage<? extends T>>... tasks) {
        return flatSequence(listOf(tasks));
    }

    /** Like {@link #flatSequence(Callable[])}, and nothing starts once the token is cancelled. */
    @SafeVarargs
    public static <T extends @Nullable Object> Promise<List<T>> flatSequence(
            CancellationToken token, Callable<? extends CompletionStage<? extends T>>... tasks) {
        return flatSequence(token, listOf(tasks));
    }

    /** Like {@link #flatSequence(Callable[])}, for a collection. */
    public static <T extends @Nullable Object> Promise<List<T>> flatSequence(
            Iterable<? extends Callable<? extends CompletionStage<? extends T>>> tasks) {
        return flatSequence(CancellationToken.never(), tasks);
    }

    /** Like {@link #flatSequence(Iterable)}, and nothing starts once the token is cancelled. */
    public static <T extends @Nullable Object> Promise<List<T>> flatSequence(
            CancellationToken token, Iterable<? extends Callable<? extends CompletionStage<? extends T>>> tasks) {
        return inSeries("flatSequence", token, copy(tasks, task -> task));
    }

    /**
     * Gives the seed to the first task and each result to the next. The promise has the last result, or the seed if there
     * are no tasks. Steps that change the type are a chain of {@link Promise#then} instead.
     */
    public static <T extends @Nullable Object> Promise<T> pipeline(
            T seed, Iterable<? extends ThrowingFunction<T, T>> tasks) {
        return pipeline(CancellationToken.never(), seed, tasks);
    }

    /** Like {@link #pipeline(Object, Iterable)}, and nothing starts once the token is cancelled. */
    public static <T extends @Nullable Object> Promise<T> pipeline(
            CancellationToken token, T seed, Iterable<? extends ThrowingFunction<T, T>> tasks) {
        return piped("pipeline", token, seed, copy(tasks, task -> Stages.<T, T>ofFunction(task)));
    }

    /** Like {@link #pipeline(Object, Iterable)}, and each task's stage is awaited. */
    public static <T extends @Nullable Object> Promise<T> flatPipeline(
            T seed, Iterable<? extends ThrowingFunction<T, ? extends CompletionStage<T>>> tasks) {
        return flatPipeline(CancellationToken.never(), seed, tasks);
    }

    /** Like {@link #flatPipeline(Object, Iterable)}, and nothing starts once the token is cancelled. */
    public static <T extends @Nullable Object> Promise<T> flatPipeline(
            CancellationToken token,
            T seed,
            Iterable<? extends ThrowingFunction<T, ? extends CompletionStage<T>>> tasks) {
        return piped("flatPipeline", token, seed, copy(tasks, task -> task));
    }

    /**
     * Runs all the tasks at once, each as {@link Promise#async} does, so they may block. The first failure rejects the
     * result at once; the other tasks go on, and their failures are listed as discarded.
     */
    @SafeVarargs
    public static <T extends @Nullable Object> Promise<List<T>> parallel(Callable<? extends T>... tasks) {
        return parallel(listOf(tasks));
    }

    /** Like {@link #parallel(Callable[])}, for a collection. */
    public static <T extends @Nullable Object> Promise<List<T>> parallel(
            Iterable<? extends Callable<? extends T>> tasks) {
        List<Callable<CompletionStage<T>>> all =
                copy(tasks, task -> Stages.<T>ofTask(task, "Tasks.parallel", "flatParallel"));
        FlowSupport support = FlowCalls.walked("parallel");
        return gathered(support, copy(all, task -> support.<T>async(true, task::call)));
    }

    /** Like {@link #parallel(Callable[])}, for tasks that return stages. These run as handlers. */
    @SafeVarargs
    public static <T extends @Nullable Object> Promise<List<T>> flatParallel(
            Callable<? extends CompletionStage<? extends T>>... tasks) {
        return flatParallel(listOf(tasks));
    }

    /** Like {@link #flatParallel(Callable[])}, for a collection. */
    public static <T extends @Nullable Object> Promise<List<T>> flatParallel(
            Iterable<? extends Callable<? extends CompletionStage<? extends T>>> tasks) {
        List<Callable<? extends CompletionStage<? extends T>>> all = copy(tasks, task -> task);
        FlowSupport support = FlowCalls.walked("flatParallel");
        return gathered(support, copy(all, task -> support.<T>start(task::call)));
    }

    private static <T extends @Nullable Object> Promise<List<T>> gathered(
            FlowSupport support, List<CompletionStage<T>> started) {
        return Promise.when(support.start(() -> Promises.all(started)));
    }

    private static <T extends @Nullable Object> Promise<List<T>> inSeries(
            String operation, CancellationToken token, List<Callable<? extends CompletionStage<? extends T>>> tasks) {
        requireNonNull(token, "token is null");
        FlowSupport support = FlowCalls.walked(operation);
        List<T> results = new ArrayList<>(tasks.size());
        List<T> view = Collections.unmodifiableList(results);
        Iterator<ThrowingFunction<List<T>, CompletionStage<List<T>>>> steps = tasks.stream()
                .<ThrowingFunction<List<T>, CompletionStage<List<T>>>>map(
                        task -> unused -> support.flatMap(task.call(), (T result) -> {
                            results.add(result);
                            return Promise.resolve(view);
                        }))
                .iterator();
        return Promise.when(feed(support, token, Promise.resolve(view), steps));
    }

    private static <T extends @Nullable Object> Promise<T> piped(
            String operation,
            CancellationToken token,
            T seed,
            List<ThrowingFunction<T, ? extends CompletionStage<T>>> tasks) {
        requireNonNull(token, "token is null");
        return Promise.when(feed(FlowCalls.walked(operation), token, Promise.resolve(seed), tasks.iterator()));
    }

    private static <T extends @Nullable Object> CompletionStage<T> feed(
            FlowSupport support,
            CancellationToken token,
            CompletionStage<T> input,
            Iterator<? extends ThrowingFunction<T, ? extends CompletionStage<T>>> rest) {
        return support.flatMap(input, (T value) -> {
            if (!rest.hasNext()) {
                return Promise.resolve(value);
            }
            token.throwIfCancelled();
            return feed(support, token, rest.next().apply(value), rest);
        });
    }

    private static <T> List<T> listOf(T[] tasks) {
        return Arrays.asList(requireNonNull(tasks, "tasks is null"));
    }

    private static <T, R> List<R> copy(Iterable<T> tasks, Function<T, ? extends R> adapter) {
        List<R> copy = new ArrayList<>();
        for (T task : requireNonNull(tasks, "tasks is null")) {
            if (task == null) {
                throw new NullPointerException("tasks holds null at index " + copy.size());
            }
            copy.add(adapter.apply(task));
        }
        return copy;
    }
}

package io.promisewatch.flow;

import static java.util.Objects.requireNonNull;

import io.promisewatch.Promise;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.function.ThrowingPredicate;
import io.promisewatch.internal.bridge.FlowCalls;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Turns the handlers that return values into ones that return stages, so that each operation is written once. */
final class Stages {
    private Stages() {}

    /** If the task returns a stage after all, a warning says that the operation should have been {@code instead}. */
    static <T extends @Nullable Object> Callable<CompletionStage<T>> ofTask(
            Callable<? extends T> task, String operation, String instead) {
        requireNonNull(task, "task is null");
        return () -> {
            T result = task.call();
            if (result instanceof CompletionStage) {
                FlowCalls.returnedStage(task, operation, instead);
            }
            return Promise.resolve(result);
        };
    }

    static <T extends @Nullable Object, R extends @Nullable Object> ThrowingFunction<T, CompletionStage<R>> ofFunction(
            ThrowingFunction<? super T, ? extends R> function) {
        return value -> Promise.resolve(function.apply(value));
    }

    static <T extends @Nullable Object> ThrowingFunction<T, CompletionStage<Boolean>> ofCondition(
            ThrowingPredicate<? super T> condition) {
        requireNonNull(condition, "condition is null");
        return value -> Promise.resolve(condition.test(value));
    }

    static boolean holds(@Nullable Boolean answer) {
        return requireNonNull(answer, "the condition's stage was fulfilled with null");
    }
}

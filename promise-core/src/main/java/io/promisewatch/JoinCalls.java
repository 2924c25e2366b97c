package io.promisewatch;

import static java.util.Objects.requireNonNull;

import io.promisewatch.function.ThrowingBiFunction;
import io.promisewatch.function.ThrowingFunction;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Calls a function when all its arguments are there. With {@code flat}, the function returns a stage. */
final class JoinCalls {
    private JoinCalls() {}

    static <A extends @Nullable Object, R extends @Nullable Object> Promise<R> call(
            String operation,
            boolean flat,
            CompletionStage<? extends A> argument,
            ThrowingFunction<? super A, ?> function) {
        return call(operation, flat, requireNonNull(argument, "argument is null"), function, function);
    }

    /** {@code key} is the user's function, which {@code adapter} calls. */
    static <A extends @Nullable Object, R extends @Nullable Object> Promise<R> call(
            String operation,
            boolean flat,
            CompletionStage<? extends A> argument,
            Object key,
            ThrowingFunction<? super A, ?> adapter) {
        requireNonNull(key, "function is null");
        StepNode.Body body = (step, input) -> StepBodies.result(step, flat, adapter.apply(Outcomes.<A>value(input)));
        return argument instanceof Node<?> node
                ? StepNode.attach(node, operation, key, StepNode.VALUES, body)
                : StepNode.attach(
                        CombinatorInputs.of(operation, key, List.of(argument)).nodes()[0],
                        operation,
                        null,
                        StepNode.VALUES,
                        body);
    }

    static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object> Promise<R> call(
            String operation,
            boolean flat,
            CompletionStage<? extends A> first,
            CompletionStage<? extends B> second,
            ThrowingBiFunction<? super A, ? super B, ?> function) {
        List<CompletionStage<?>> stages = stages(first, second);
        return apply(
                CombinatorInputs.of(operation, requireNonNull(function, "function is null"), stages), flat, function);
    }

    static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object> Promise<R> fold(
            String operation,
            boolean flat,
            Node<A> parent,
            CompletionStage<? extends B> other,
            ThrowingBiFunction<? super A, ? super B, ?> function) {
        return apply(
                CombinatorInputs.pair(operation, requireNonNull(function, "function is null"), parent, other),
                flat,
                function);
    }

    /** Returns two to four stages as a list, having checked each under its parameter's name. */
    static List<CompletionStage<?>> stages(CompletionStage<?>... stages) {
        for (int i = 0; i < stages.length; i++) {
            if (stages[i] == null) {
                throw new NullPointerException(
                        List.of("first", "second", "third", "fourth").get(i) + " is null");
            }
        }
        return List.of(stages);
    }

    private static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            Promise<R> apply(CombinatorInputs inputs, boolean flat, ThrowingBiFunction<A, B, ?> function) {
        return StepNode.attach(
                AllCombinator.values(inputs, AllCombinator::asPair),
                inputs.operation(),
                null,
                StepNode.VALUES,
                (step, input) -> {
                    Pair<A, B> pair = Outcomes.value(input);
                    return StepBodies.result(step, flat, function.apply(pair.first(), pair.second()));
                });
    }
}

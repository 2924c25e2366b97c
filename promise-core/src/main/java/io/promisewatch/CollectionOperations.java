package io.promisewatch;

import static java.util.Objects.requireNonNull;

import io.promisewatch.function.ThrowingBiFunction;
import io.promisewatch.function.ThrowingTriFunction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Fits the many forms of {@code map}, {@code filter} and {@code reduce} to {@link MapCombinator} and {@link ReduceCombinator}. With
 * {@code flat} the user's function returns a stage; {@code key} is that function, which {@code adapter} calls.
 */
final class CollectionOperations {

    /** A map's keys and stages, as they were at the call. */
    record Keyed<K extends @Nullable Object>(List<K> keys, List<CompletionStage<?>> stages) {

        static <K extends @Nullable Object> Keyed<K> of(Map<? extends K, ? extends CompletionStage<?>> map) {
            Keyed<K> keyed = new Keyed<>(new ArrayList<>(), new ArrayList<>());
            requireNonNull(map, "stages is null").forEach((key, stage) -> {
                keyed.keys.add(key);
                keyed.stages.add(requireNonNull(stage, () -> "stages holds null for the key " + key));
            });
            return keyed;
        }

        Map<K, @Nullable Object> toMap(@Nullable Object[] values) {
            Map<K, @Nullable Object> map = new LinkedHashMap<>();
            for (int i = 0; i < values.length; i++) {
                map.put(keys.get(i), values[i]);
            }
            return Collections.unmodifiableMap(map);
        }
    }

    /** The order in which a fold takes its inputs. */
    enum Direction {
        FORWARDS,
        BACKWARDS;

        /** Returns the start value, if there is one, and then the stages. */
        List<CompletionStage<?>> order(
                Iterable<? extends CompletionStage<?>> stages, @Nullable CompletionStage<?> start) {
            List<CompletionStage<?>> list = new ArrayList<>();
            for (CompletionStage<?> stage : requireNonNull(stages, "stages is null")) {
                list.add(requireNonNull(stage, () -> "stages holds null at index " + list.size()));
            }
            if (this == BACKWARDS) {
                Collections.reverse(list);
            }
            if (start != null) {
                list.add(0, start);
            }
            return list;
        }
    }

    private CollectionOperations() {}

    static <T extends @Nullable Object, R> Promise<R> map(
            String operation,
            boolean flat,
            Iterable<? extends CompletionStage<?>> stages,
            int limit,
            Object key,
            ThrowingBiFunction<T, Integer, ?> adapter) {
        CombinatorInputs inputs = inputs(operation, requireNonNull(key, "function is null"), stages, limit);
        return MapCombinator.of(
                inputs, limit, handler(flat, adapter), (values, results) -> AllCombinator.asList(results));
    }

    static <T extends @Nullable Object, R> Promise<R> filter(
            String operation,
            boolean flat,
            Iterable<? extends CompletionStage<?>> stages,
            int limit,
            Object key,
            ThrowingBiFunction<T, Integer, ?> adapter) {
        CombinatorInputs inputs = inputs(operation, requireNonNull(key, "predicate is null"), stages, limit);
        return MapCombinator.of(inputs, limit, handler(flat, adapter), (values, results) -> {
            List<@Nullable Object> kept = new ArrayList<>();
            for (int i = 0; i < values.length; i++) {
                if (Boolean.TRUE.equals(results[i])) {
                    kept.add(values[i]);
                }
            }
            return Collections.unmodifiableList(kept);
        });
    }

    static <K extends @Nullable Object, V extends @Nullable Object, R extends @Nullable Object>
            Promise<Map<K, R>> mapEntries(
                    String operation,
                    boolean flat,
                    Map<? extends K, ? extends CompletionStage<?>> stages,
                    ThrowingBiFunction<? super K, ? super V, ?> function) {
        Keyed<K> keyed = Keyed.of(stages);
        return MapCombinator.of(
                CombinatorInputs.of(operation, requireNonNull(function, "function is null"), keyed.stages),
                Integer.MAX_VALUE,
                handler(flat, (V value, Integer index) -> function.apply(keyed.keys.get(index), value)),
                (values, results) -> keyed.toMap(results));
    }

    static <A extends @Nullable Object, T extends @Nullable Object, R extends @Nullable Object> Promise<R> reduce(
            String operation, boolean flat, List<CompletionStage<?>> stages, ThrowingBiFunction<A, T, ?> reducer) {
        return ReduceCombinator.of(
                CombinatorInputs.of(operation, requireNonNull(reducer, "reducer is null"), stages),
                (step, soFar, input, position) -> StepBodies.result(
                        step, flat, reducer.apply(Outcomes.<A>value(soFar), Outcomes.<T>value(input))));
    }

    /** Folds from a plain value. The adapter's last argument is the index of the input. */
    static <R extends @Nullable Object, T extends @Nullable Object> Promise<R> reduceFrom(
            String operation,
            boolean flat,
            Direction direction,
            Iterable<? extends CompletionStage<?>> stages,
            R seed,
            Object key,
            ThrowingTriFunction<R, T, Integer, ?> adapter) {
        // A future, since the first promise among the inputs chooses the engine.
        CompletionStage<R> start = CompletableFuture.completedFuture(seed);
        List<CompletionStage<?>> all = direction.order(stages, start);
        int count = all.size() - 1;
        return ReduceCombinator.of(
                CombinatorInputs.of(operation, requireNonNull(key, "reducer is null"), all),
                (step, soFar, input, position) -> StepBodies.result(
                        step,
                        flat,
                        adapter.apply(
                                Outcomes.<R>value(soFar),
                                Outcomes.<T>value(input),
                                direction == Direction.BACKWARDS ? count - position : position - 1)));
    }

    /** Returns the stages of a method with variable arity as one list. */
    @SuppressWarnings("unchecked") // that method's signature has checked the rest
    static <T extends @Nullable Object> List<CompletionStage<? extends T>> listOf(
            CompletionStage<? extends T> first, CompletionStage<?>[] rest) {
        List<CompletionStage<? extends T>> stages = new ArrayList<>();
        stages.add(requireNonNull(first, "first is null"));
        Collections.addAll(stages, (CompletionStage<? extends T>[]) requireNonNull(rest, "rest is null"));
        return stages;
    }

    private static CombinatorInputs inputs(
            String operation, Object key, Iterable<? extends CompletionStage<?>> stages, int limit) {
        if (limit < 1) {
            throw new IllegalArgumentException("limit is below one: " + limit);
        }
        return CombinatorInputs.of(operation, key, stages);
    }

    private static <T extends @Nullable Object> MapCombinator.Handler handler(
            boolean flat, ThrowingBiFunction<T, Integer, ?> adapter) {
        return (step, input, index) -> StepBodies.result(step, flat, adapter.apply(Outcomes.<T>value(input), index));
    }
}

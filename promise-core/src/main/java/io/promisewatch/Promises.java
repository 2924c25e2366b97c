package io.promisewatch;

import static io.promisewatch.CollectionOperations.Direction.BACKWARDS;
import static io.promisewatch.CollectionOperations.Direction.FORWARDS;
import static java.util.Objects.requireNonNull;

import io.promisewatch.CollectionOperations.Keyed;
import io.promisewatch.function.ThrowingBiFunction;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.function.ThrowingPredicate;
import io.promisewatch.function.ThrowingQuadFunction;
import io.promisewatch.function.ThrowingTriFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Operations on collections of stages.
 *
 * <p>Each reads its collection once, at the call. Its result has the engine of the first promise among the inputs, and
 * the lists and maps that it gives are unmodifiable and may hold null. A failure that comes too late to matter is listed
 * by the monitor as discarded, and raises no alarm. A null argument or input, and a limit below one, throws at the call.
 */
public final class Promises {
    private Promises() {}

    // Ways in

    /** Returns a fulfilled promise for each of the values, for use with the other methods. */
    public static <T extends @Nullable Object> List<Promise<T>> values(Iterable<? extends T> values) {
        Node<?> origin = Engine.origin();
        List<Promise<T>> promises = new ArrayList<>();
        requireNonNull(values, "values is null").forEach(value -> promises.add(new FulfilledNode<>(origin, value)));
        return promises;
    }

    /** Waits for a collection, and then gives its {@link #values} to one of the other methods. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> from(
            CompletionStage<? extends Iterable<? extends T>> collection,
            ThrowingFunction<? super List<Promise<T>>, ? extends CompletionStage<? extends R>> function) {
        requireNonNull(collection, "collection is null");
        return JoinCalls.call(
                "from",
                true,
                collection,
                function,
                (Iterable<? extends T> all) -> function.apply(Promises.<T>values(all)));
    }

    // Waiting for all

    /** Returns the values in the inputs' order, or the first failure as soon as there is one. */
    public static <T extends @Nullable Object> Promise<List<T>> all(
            Iterable<? extends CompletionStage<? extends T>> stages) {
        return AllCombinator.values(CombinatorInputs.of("all", null, stages), AllCombinator::asList);
    }

    /** Like {@link #all(Iterable)}, for stages that are written out. */
    @SafeVarargs
    public static <T extends @Nullable Object> Promise<List<T>> all(
            CompletionStage<? extends T> first, CompletionStage<? extends T>... rest) {
        return all(CollectionOperations.<T>listOf(first, rest));
    }

    /** Like {@link #all(Iterable)}, for the values of a map, whose order it keeps. */
    public static <K extends @Nullable Object, V extends @Nullable Object> Promise<Map<K, V>> all(
            Map<? extends K, ? extends CompletionStage<? extends V>> stages) {
        Keyed<K> keyed = Keyed.of(stages);
        return AllCombinator.values(CombinatorInputs.of("all", null, keyed.stages()), keyed::toMap);
    }

    /** Returns a snapshot of each input when all have settled. It never fails, and handles their failures. */
    public static <T extends @Nullable Object> Promise<List<Snapshot<T>>> settle(
            Iterable<? extends CompletionStage<? extends T>> stages) {
        return AllCombinator.snapshots(CombinatorInputs.of("settle", null, stages), AllCombinator::asList);
    }

    /** Like {@link #settle(Iterable)}, for the values of a map, whose order it keeps. */
    public static <K extends @Nullable Object, V extends @Nullable Object> Promise<Map<K, Snapshot<V>>> settle(
            Map<? extends K, ? extends CompletionStage<? extends V>> stages) {
        Keyed<K> keyed = Keyed.of(stages);
        return AllCombinator.snapshots(CombinatorInputs.of("settle", null, keyed.stages()), keyed::toMap);
    }

    /** Like {@link #all(Iterable)}, for two stages of different types. */
    public static <A extends @Nullable Object, B extends @Nullable Object> Promise<Pair<A, B>> join(
            CompletionStage<? extends A> first, CompletionStage<? extends B> second) {
        return AllCombinator.values(
                CombinatorInputs.of("join", null, JoinCalls.stages(first, second)), AllCombinator::asPair);
    }

    /** Like {@link #all(Iterable)}, for three stages of different types. */
    public static <A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object>
            Promise<Triple<A, B, C>> join(
                    CompletionStage<? extends A> first,
                    CompletionStage<? extends B> second,
                    CompletionStage<? extends C> third) {
        return AllCombinator.values(
                CombinatorInputs.of("join", null, JoinCalls.stages(first, second, third)), AllCombinator::asTriple);
    }

    /** Like {@link #all(Iterable)}, for four stages of different types. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object>
            Promise<Quad<A, B, C, D>> join(
                    CompletionStage<? extends A> first,
                    CompletionStage<? extends B> second,
                    CompletionStage<? extends C> third,
                    CompletionStage<? extends D> fourth) {
        return AllCombinator.values(
                CombinatorInputs.of("join", null, JoinCalls.stages(first, second, third, fourth)),
                AllCombinator::asQuad);
    }

    /** Calls a function with the two values of a join. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            Promise<R> spread(
                    CompletionStage<Pair<A, B>> join, ThrowingBiFunction<? super A, ? super B, ? extends R> function) {
        return JoinCalls.call(
                "spread",
                false,
                requireNonNull(join, "join is null"),
                function,
                (Pair<A, B> all) -> function.apply(all.first(), all.second()));
    }

    /** Calls a function with the three values of a join. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    R extends @Nullable Object>
            Promise<R> spread(
                    CompletionStage<Triple<A, B, C>> join,
                    ThrowingTriFunction<? super A, ? super B, ? super C, ? extends R> function) {
        return JoinCalls.call(
                "spread",
                false,
                requireNonNull(join, "join is null"),
                function,
                (Triple<A, B, C> all) -> function.apply(all.first(), all.second(), all.third()));
    }

    /** Calls a function with the four values of a join. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    R extends @Nullable Object>
            Promise<R> spread(
                    CompletionStage<Quad<A, B, C, D>> join,
                    ThrowingQuadFunction<? super A, ? super B, ? super C, ? super D, ? extends R> function) {
        return JoinCalls.call(
                "spread",
                false,
                requireNonNull(join, "join is null"),
                function,
                (Quad<A, B, C, D> all) -> function.apply(all.first(), all.second(), all.third(), all.fourth()));
    }

    /** Calls a function that returns a stage with the two values of a join. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            Promise<R> flatSpread(
                    CompletionStage<Pair<A, B>> join,
                    ThrowingBiFunction<? super A, ? super B, ? extends CompletionStage<? extends R>> function) {
        return JoinCalls.call(
                "flatSpread",
                true,
                requireNonNull(join, "join is null"),
                function,
                (Pair<A, B> all) -> function.apply(all.first(), all.second()));
    }

    /** Calls a function that returns a stage with the three values of a join. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    R extends @Nullable Object>
            Promise<R> flatSpread(
                    CompletionStage<Triple<A, B, C>> join,
                    ThrowingTriFunction<? super A, ? super B, ? super C, ? extends CompletionStage<? extends R>>
                            function) {
        return JoinCalls.call(
                "flatSpread",
                true,
                requireNonNull(join, "join is null"),
                function,
                (Triple<A, B, C> all) -> function.apply(all.first(), all.second(), all.third()));
    }

    /** Calls a function that returns a stage with the four values of a join. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    R extends @Nullable Object>
            Promise<R> flatSpread(
                    CompletionStage<Quad<A, B, C, D>> join,
                    ThrowingQuadFunction<
                                    ? super A, ? super B, ? super C, ? super D, ? extends CompletionStage<? extends R>>
                            function) {
        return JoinCalls.call(
                "flatSpread",
                true,
                requireNonNull(join, "join is null"),
                function,
                (Quad<A, B, C, D> all) -> function.apply(all.first(), all.second(), all.third(), all.fourth()));
    }

    // Waiting for some

    /** Returns the first outcome. With no inputs it never settles. */
    public static <T extends @Nullable Object> Promise<T> race(
            Iterable<? extends CompletionStage<? extends T>> stages) {
        return RaceCombinator.of(CombinatorInputs.of("race", null, stages));
    }

    /** Like {@link #race(Iterable)}, for stages that are written out. */
    @SafeVarargs
    public static <T extends @Nullable Object> Promise<T> race(
            CompletionStage<? extends T> first, CompletionStage<? extends T>... rest) {
        return race(CollectionOperations.<T>listOf(first, rest));
    }

    /** Returns the first value, or an {@link AggregateException} when there can be none. */
    public static <T extends @Nullable Object> Promise<T> any(Iterable<? extends CompletionStage<? extends T>> stages) {
        return QuorumCombinator.of(CombinatorInputs.of("any", null, stages), QuorumCombinator.Rule.ANY, 1);
    }

    /** Like {@link #any(Iterable)}, for stages that are written out. */
    @SafeVarargs
    public static <T extends @Nullable Object> Promise<T> any(
            CompletionStage<? extends T> first, CompletionStage<? extends T>... rest) {
        return any(CollectionOperations.<T>listOf(first, rest));
    }

    /**
     * Returns the first {@code count} values in the order of their arrival, or an {@link AggregateException} as soon
     * as there cannot be so many.
     */
    public static <T extends @Nullable Object> Promise<List<T>> some(
            Iterable<? extends CompletionStage<? extends T>> stages, int count) {
        if (count < 0) {
            throw new IllegalArgumentException("count is negative: " + count);
        }
        return QuorumCombinator.of(CombinatorInputs.of("some", null, stages), QuorumCombinator.Rule.SOME, count);
    }

    /** Waits for all, and returns the value that came last, or an {@link AggregateException} if none came. */
    public static <T extends @Nullable Object> Promise<T> last(
            Iterable<? extends CompletionStage<? extends T>> stages) {
        return QuorumCombinator.of(CombinatorInputs.of("last", null, stages), QuorumCombinator.Rule.LAST, 1);
    }

    /**
     * Returns the reasons in the inputs' order when all have failed, which handles them. The first value rejects it
     * with an {@link IllegalStateException}.
     */
    public static Promise<List<Throwable>> none(Iterable<? extends CompletionStage<?>> stages) {
        return QuorumCombinator.of(CombinatorInputs.of("none", null, stages), QuorumCombinator.Rule.NONE, 0);
    }

    // Transforming

    /**
     * Calls the function for each value as soon as that is there, and returns the results in the inputs' order. The
     * first failure rejects it at once, and no call starts after that.
     */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<List<R>> map(
            Iterable<? extends CompletionStage<? extends T>> stages,
            ThrowingFunction<? super T, ? extends R> function) {
        return map(stages, Integer.MAX_VALUE, function);
    }

    /** Like {@link #map(Iterable, ThrowingFunction)}, with at most {@code limit} calls at once. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<List<R>> map(
            Iterable<? extends CompletionStage<? extends T>> stages,
            int limit,
            ThrowingFunction<? super T, ? extends R> function) {
        return CollectionOperations.map(
                "map", false, stages, limit, function, (T value, Integer index) -> function.apply(value));
    }

    /** Like {@code map}, with the index of each input. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<List<R>> mapIndexed(
            Iterable<? extends CompletionStage<? extends T>> stages,
            ThrowingBiFunction<? super T, Integer, ? extends R> function) {
        return mapIndexed(stages, Integer.MAX_VALUE, function);
    }

    /** Like {@link #mapIndexed(Iterable, ThrowingBiFunction)}, with at most {@code limit} calls at once. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<List<R>> mapIndexed(
            Iterable<? extends CompletionStage<? extends T>> stages,
            int limit,
            ThrowingBiFunction<? super T, Integer, ? extends R> function) {
        return CollectionOperations.map(
                "mapIndexed", false, stages, limit, function, (T value, Integer index) -> function.apply(value, index));
    }

    /** Like {@code map}, for a function that returns a stage. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<List<R>> flatMap(
            Iterable<? extends CompletionStage<? extends T>> stages,
            ThrowingFunction<? super T, ? extends CompletionStage<? extends R>> function) {
        return flatMap(stages, Integer.MAX_VALUE, function);
    }

    /** Like {@link #flatMap(Iterable, ThrowingFunction)}, with at most {@code limit} stages pending at once. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<List<R>> flatMap(
            Iterable<? extends CompletionStage<? extends T>> stages,
            int limit,
            ThrowingFunction<? super T, ? extends CompletionStage<? extends R>> function) {
        return CollectionOperations.map(
                "flatMap", true, stages, limit, function, (T value, Integer index) -> function.apply(value));
    }

    /** Like {@code flatMap}, with the index of each input. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<List<R>> flatMapIndexed(
            Iterable<? extends CompletionStage<? extends T>> stages,
            ThrowingBiFunction<? super T, Integer, ? extends CompletionStage<? extends R>> function) {
        return flatMapIndexed(stages, Integer.MAX_VALUE, function);
    }

    /**
     * Like {@link #flatMapIndexed(Iterable, ThrowingBiFunction)}, with at most {@code limit} stages pending at once.
     */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<List<R>> flatMapIndexed(
            Iterable<? extends CompletionStage<? extends T>> stages,
            int limit,
            ThrowingBiFunction<? super T, Integer, ? extends CompletionStage<? extends R>> function) {
        return CollectionOperations.map(
                "flatMapIndexed",
                true,
                stages,
                limit,
                function,
                (T value, Integer index) -> function.apply(value, index));
    }

    /** Like {@link #map(Iterable, ThrowingFunction)}, for plain values. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<List<R>> mapEach(
            Iterable<? extends T> values, ThrowingFunction<? super T, ? extends R> function) {
        return mapEach(values, Integer.MAX_VALUE, function);
    }

    /** Like {@link #map(Iterable, int, ThrowingFunction)}, for plain values. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<List<R>> mapEach(
            Iterable<? extends T> values, int limit, ThrowingFunction<? super T, ? extends R> function) {
        return CollectionOperations.map(
                "mapEach", false, values(values), limit, function, (T value, Integer index) -> function.apply(value));
    }

    /** Like {@link #flatMap(Iterable, ThrowingFunction)}, for plain values. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<List<R>> flatMapEach(
            Iterable<? extends T> values,
            ThrowingFunction<? super T, ? extends CompletionStage<? extends R>> function) {
        return flatMapEach(values, Integer.MAX_VALUE, function);
    }

    /** Like {@link #flatMap(Iterable, int, ThrowingFunction)}, for plain values. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<List<R>> flatMapEach(
            Iterable<? extends T> values,
            int limit,
            ThrowingFunction<? super T, ? extends CompletionStage<? extends R>> function) {
        return CollectionOperations.map(
                "flatMapEach",
                true,
                values(values),
                limit,
                function,
                (T value, Integer index) -> function.apply(value));
    }

    /** Tests each value as {@code map} would call a function, and returns those that pass, in the inputs' order. */
    public static <T extends @Nullable Object> Promise<List<T>> filter(
            Iterable<? extends CompletionStage<? extends T>> stages, ThrowingPredicate<? super T> predicate) {
        return filter(stages, Integer.MAX_VALUE, predicate);
    }

    /** Like {@link #filter(Iterable, ThrowingPredicate)}, with at most {@code limit} calls at once. */
    public static <T extends @Nullable Object> Promise<List<T>> filter(
            Iterable<? extends CompletionStage<? extends T>> stages,
            int limit,
            ThrowingPredicate<? super T> predicate) {
        return CollectionOperations.filter(
                "filter", false, stages, limit, predicate, (T value, Integer index) -> predicate.test(value));
    }

    /** Like {@code filter}, with the index of each input. */
    public static <T extends @Nullable Object> Promise<List<T>> filterIndexed(
            Iterable<? extends CompletionStage<? extends T>> stages,
            ThrowingBiFunction<? super T, Integer, Boolean> predicate) {
        return filterIndexed(stages, Integer.MAX_VALUE, predicate);
    }

    /** Like {@link #filterIndexed(Iterable, ThrowingBiFunction)}, with at most {@code limit} calls at once. */
    public static <T extends @Nullable Object> Promise<List<T>> filterIndexed(
            Iterable<? extends CompletionStage<? extends T>> stages,
            int limit,
            ThrowingBiFunction<? super T, Integer, Boolean> predicate) {
        return CollectionOperations.filter(
                "filterIndexed",
                false,
                stages,
                limit,
                predicate,
                (T value, Integer index) -> predicate.apply(value, index));
    }

    /** Like {@code filter}, for a predicate that returns a stage. */
    public static <T extends @Nullable Object> Promise<List<T>> flatFilter(
            Iterable<? extends CompletionStage<? extends T>> stages,
            ThrowingFunction<? super T, ? extends CompletionStage<Boolean>> predicate) {
        return flatFilter(stages, Integer.MAX_VALUE, predicate);
    }

    /** Like {@link #flatFilter(Iterable, ThrowingFunction)}, with at most {@code limit} stages pending at once. */
    public static <T extends @Nullable Object> Promise<List<T>> flatFilter(
            Iterable<? extends CompletionStage<? extends T>> stages,
            int limit,
            ThrowingFunction<? super T, ? extends CompletionStage<Boolean>> predicate) {
        return CollectionOperations.filter(
                "flatFilter", true, stages, limit, predicate, (T value, Integer index) -> predicate.apply(value));
    }

    /** Like {@code flatFilter}, with the index of each input. */
    public static <T extends @Nullable Object> Promise<List<T>> flatFilterIndexed(
            Iterable<? extends CompletionStage<? extends T>> stages,
            ThrowingBiFunction<? super T, Integer, ? extends CompletionStage<Boolean>> predicate) {
        return flatFilterIndexed(stages, Integer.MAX_VALUE, predicate);
    }

    /**
     * Like {@link #flatFilterIndexed(Iterable, ThrowingBiFunction)}, with at most {@code limit} stages pending at
     * once.
     */
    public static <T extends @Nullable Object> Promise<List<T>> flatFilterIndexed(
            Iterable<? extends CompletionStage<? extends T>> stages,
            int limit,
            ThrowingBiFunction<? super T, Integer, ? extends CompletionStage<Boolean>> predicate) {
        return CollectionOperations.filter(
                "flatFilterIndexed",
                true,
                stages,
                limit,
                predicate,
                (T value, Integer index) -> predicate.apply(value, index));
    }

    /** Like {@link #map(Iterable, ThrowingFunction)}, for the entries of a map, whose order it keeps. */
    public static <K extends @Nullable Object, V extends @Nullable Object, R extends @Nullable Object>
            Promise<Map<K, R>> map(
                    Map<? extends K, ? extends CompletionStage<? extends V>> stages,
                    ThrowingBiFunction<? super K, ? super V, ? extends R> function) {
        return CollectionOperations.<K, V, R>mapEntries("map", false, stages, function);
    }

    /** Like {@link #flatMap(Iterable, ThrowingFunction)}, for the entries of a map, whose order it keeps. */
    public static <K extends @Nullable Object, V extends @Nullable Object, R extends @Nullable Object>
            Promise<Map<K, R>> flatMap(
                    Map<? extends K, ? extends CompletionStage<? extends V>> stages,
                    ThrowingBiFunction<? super K, ? super V, ? extends CompletionStage<? extends R>> function) {
        return CollectionOperations.<K, V, R>mapEntries("flatMap", true, stages, function);
    }

    // Folding

    /**
     * Folds the values in the inputs' order, one call at a time. The earliest failure in that order rejects it, and so
     * does having no inputs, with a {@link java.util.NoSuchElementException}.
     */
    public static <T extends @Nullable Object> Promise<T> reduce(
            Iterable<? extends CompletionStage<? extends T>> stages,
            ThrowingBiFunction<? super T, ? super T, ? extends T> reducer) {
        return CollectionOperations.reduce("reduce", false, FORWARDS.order(stages, null), reducer);
    }

    /**
     * Like {@link #reduce(Iterable, ThrowingBiFunction)}, from a start value, which is the result if there are no
     * inputs. For a plain value, see {@link #reduceFrom}.
     */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> reduce(
            Iterable<? extends CompletionStage<? extends T>> stages,
            CompletionStage<? extends R> start,
            ThrowingBiFunction<? super R, ? super T, ? extends R> reducer) {
        return CollectionOperations.reduce(
                "reduce", false, FORWARDS.order(stages, requireNonNull(start, "start is null")), reducer);
    }

    /** Like {@link #reduce} without a start value, for a reducer that returns a stage. */
    public static <T extends @Nullable Object> Promise<T> flatReduce(
            Iterable<? extends CompletionStage<? extends T>> stages,
            ThrowingBiFunction<? super T, ? super T, ? extends CompletionStage<? extends T>> reducer) {
        return CollectionOperations.reduce("flatReduce", true, FORWARDS.order(stages, null), reducer);
    }

    /** Like {@link #reduce} with a start value, for a reducer that returns a stage. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> flatReduce(
            Iterable<? extends CompletionStage<? extends T>> stages,
            CompletionStage<? extends R> start,
            ThrowingBiFunction<? super R, ? super T, ? extends CompletionStage<? extends R>> reducer) {
        return CollectionOperations.reduce(
                "flatReduce", true, FORWARDS.order(stages, requireNonNull(start, "start is null")), reducer);
    }

    /** Like {@link #reduce} without a start value, from the last input to the first. */
    public static <T extends @Nullable Object> Promise<T> reduceRight(
            Iterable<? extends CompletionStage<? extends T>> stages,
            ThrowingBiFunction<? super T, ? super T, ? extends T> reducer) {
        return CollectionOperations.reduce("reduceRight", false, BACKWARDS.order(stages, null), reducer);
    }

    /** Like {@link #reduce} with a start value, from the last input to the first. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> reduceRight(
            Iterable<? extends CompletionStage<? extends T>> stages,
            CompletionStage<? extends R> start,
            ThrowingBiFunction<? super R, ? super T, ? extends R> reducer) {
        return CollectionOperations.reduce(
                "reduceRight", false, BACKWARDS.order(stages, requireNonNull(start, "start is null")), reducer);
    }

    /** Like {@code reduceRight} without a start value, for a reducer that returns a stage. */
    public static <T extends @Nullable Object> Promise<T> flatReduceRight(
            Iterable<? extends CompletionStage<? extends T>> stages,
            ThrowingBiFunction<? super T, ? super T, ? extends CompletionStage<? extends T>> reducer) {
        return CollectionOperations.reduce("flatReduceRight", true, BACKWARDS.order(stages, null), reducer);
    }

    /** Like {@code reduceRight} with a start value, for a reducer that returns a stage. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> flatReduceRight(
            Iterable<? extends CompletionStage<? extends T>> stages,
            CompletionStage<? extends R> start,
            ThrowingBiFunction<? super R, ? super T, ? extends CompletionStage<? extends R>> reducer) {
        return CollectionOperations.reduce(
                "flatReduceRight", true, BACKWARDS.order(stages, requireNonNull(start, "start is null")), reducer);
    }

    /** Folds the values in the inputs' order, from a plain start value, which is the result if there are no inputs. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> reduceFrom(
            Iterable<? extends CompletionStage<? extends T>> stages,
            R seed,
            ThrowingBiFunction<? super R, ? super T, ? extends R> reducer) {
        return CollectionOperations.reduceFrom(
                "reduceFrom",
                false,
                FORWARDS,
                stages,
                seed,
                reducer,
                (R soFar, T value, Integer index) -> reducer.apply(soFar, value));
    }

    /** Like {@link #reduceFrom}, for a reducer that returns a stage. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> flatReduceFrom(
            Iterable<? extends CompletionStage<? extends T>> stages,
            R seed,
            ThrowingBiFunction<? super R, ? super T, ? extends CompletionStage<? extends R>> reducer) {
        return CollectionOperations.reduceFrom(
                "flatReduceFrom",
                true,
                FORWARDS,
                stages,
                seed,
                reducer,
                (R soFar, T value, Integer index) -> reducer.apply(soFar, value));
    }

    /** Like {@link #reduceFrom}, and the reducer's last argument is the index of the input. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> reduceIndexed(
            Iterable<? extends CompletionStage<? extends T>> stages,
            R seed,
            ThrowingTriFunction<? super R, ? super T, Integer, ? extends R> reducer) {
        return CollectionOperations.reduceFrom(
                "reduceIndexed",
                false,
                FORWARDS,
                stages,
                seed,
                reducer,
                (R soFar, T value, Integer index) -> reducer.apply(soFar, value, index));
    }

    /** Like {@link #reduceIndexed}, for a reducer that returns a stage. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> flatReduceIndexed(
            Iterable<? extends CompletionStage<? extends T>> stages,
            R seed,
            ThrowingTriFunction<? super R, ? super T, Integer, ? extends CompletionStage<? extends R>> reducer) {
        return CollectionOperations.reduceFrom(
                "flatReduceIndexed",
                true,
                FORWARDS,
                stages,
                seed,
                reducer,
                (R soFar, T value, Integer index) -> reducer.apply(soFar, value, index));
    }

    /** Like {@link #reduceFrom}, from the last input to the first. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> reduceRightFrom(
            Iterable<? extends CompletionStage<? extends T>> stages,
            R seed,
            ThrowingBiFunction<? super R, ? super T, ? extends R> reducer) {
        return CollectionOperations.reduceFrom(
                "reduceRightFrom",
                false,
                BACKWARDS,
                stages,
                seed,
                reducer,
                (R soFar, T value, Integer index) -> reducer.apply(soFar, value));
    }

    /** Like {@link #reduceRightFrom}, for a reducer that returns a stage. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> flatReduceRightFrom(
            Iterable<? extends CompletionStage<? extends T>> stages,
            R seed,
            ThrowingBiFunction<? super R, ? super T, ? extends CompletionStage<? extends R>> reducer) {
        return CollectionOperations.reduceFrom(
                "flatReduceRightFrom",
                true,
                BACKWARDS,
                stages,
                seed,
                reducer,
                (R soFar, T value, Integer index) -> reducer.apply(soFar, value));
    }

    /** Like {@link #reduceRightFrom}, and the reducer's last argument is the index of the input. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> reduceRightIndexed(
            Iterable<? extends CompletionStage<? extends T>> stages,
            R seed,
            ThrowingTriFunction<? super R, ? super T, Integer, ? extends R> reducer) {
        return CollectionOperations.reduceFrom(
                "reduceRightIndexed",
                false,
                BACKWARDS,
                stages,
                seed,
                reducer,
                (R soFar, T value, Integer index) -> reducer.apply(soFar, value, index));
    }

    /** Like {@link #reduceRightIndexed}, for a reducer that returns a stage. */
    public static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> flatReduceRightIndexed(
            Iterable<? extends CompletionStage<? extends T>> stages,
            R seed,
            ThrowingTriFunction<? super R, ? super T, Integer, ? extends CompletionStage<? extends R>> reducer) {
        return CollectionOperations.reduceFrom(
                "flatReduceRightIndexed",
                true,
                BACKWARDS,
                stages,
                seed,
                reducer,
                (R soFar, T value, Integer index) -> reducer.apply(soFar, value, index));
    }
}

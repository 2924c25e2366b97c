package io.promisewatch.flow;

import static java.util.Objects.requireNonNull;

import io.promisewatch.Pair;
import io.promisewatch.Promise;
import io.promisewatch.function.ThrowingConsumer;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.function.ThrowingPredicate;
import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.bridge.FlowCalls;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An asynchronous loop. On each iteration it checks the condition, has the generator make an item, and gives that to the
 * handler. Each of the three ends before the next begins.
 *
 * <pre>{@code
 * Promise<Integer> ten = Loop.from(0).until(n -> n == 10).iterate(n -> n + 1).flatForEach(n -> mail.send(n));
 * }</pre>
 *
 * <p>A loop may be endless: it runs in constant stack and heap, and lets other chains have the scheduler's threads. This
 * class is an immutable description; nothing runs before {@link Items#forEach}.
 *
 * @param <S> the type of the seed, which one iteration hands to the next
 */
public final class Loop<S extends @Nullable Object> {
    private final Supplier<CompletionStage<? extends S>> first;
    private final ThrowingFunction<? super S, ? extends CompletionStage<Boolean>> condition;
    private final CancellationToken token;

    private Loop(
            Supplier<CompletionStage<? extends S>> first,
            ThrowingFunction<? super S, ? extends CompletionStage<Boolean>> condition,
            CancellationToken token) {
        this.first = first;
        this.condition = condition;
        this.token = token;
    }

    /** Describes a loop that begins with this seed and, unless it is given a condition, never ends. */
    public static <S extends @Nullable Object> Loop<S> from(S seed) {
        return endless(() -> Promise.resolve(seed));
    }

    /** Like {@link #from}, for a seed that has yet to arrive. If the stage fails, so does the loop. */
    public static <S extends @Nullable Object> Loop<S> flatFrom(CompletionStage<? extends S> seed) {
        requireNonNull(seed, "seed is null");
        return endless(() -> seed);
    }

    private static <S extends @Nullable Object> Loop<S> endless(Supplier<CompletionStage<? extends S>> first) {
        return new Loop<>(first, Stages.<S>ofCondition(unused -> false), CancellationToken.never());
    }

    /** Ends the loop at the first seed that meets the condition. The generator and the handler do not see that seed. */
    public Loop<S> until(ThrowingPredicate<? super S> condition) {
        return flatUntil(Stages.<S>ofCondition(condition));
    }

    /** Like {@link #until}, for a condition that returns a stage. */
    public Loop<S> flatUntil(ThrowingFunction<? super S, ? extends CompletionStage<Boolean>> condition) {
        return new Loop<>(first, requireNonNull(condition, "condition is null"), token);
    }

    /** Stops the loop before its next call of the condition, the generator or the handler once the token is cancelled. */
    public Loop<S> cancelledBy(CancellationToken token) {
        return new Loop<>(first, condition, requireNonNull(token, "token is null"));
    }

    /** Makes each seed an item, and the generator's result the next seed. */
    public Items<S, S> iterate(ThrowingFunction<? super S, ? extends S> generator) {
        requireNonNull(generator, "generator is null");
        return unfold(seed -> new Pair<S, S>(seed, generator.apply(seed)));
    }

    /** Like {@link #iterate}, for a generator that returns a stage. */
    public Items<S, S> flatIterate(ThrowingFunction<? super S, ? extends CompletionStage<? extends S>> generator) {
        requireNonNull(generator, "generator is null");
        return new Items<>(
                this,
                (support, seed) ->
                        support.flatMap(generator.apply(seed), (S next) -> Promise.resolve(new Pair<>(seed, next))));
    }

    /** Has the generator make an item and the next seed, in that order, out of each seed. */
    public <T extends @Nullable Object> Items<S, T> unfold(ThrowingFunction<? super S, Pair<T, S>> generator) {
        return flatUnfold(Stages.<S, Pair<T, S>>ofFunction(requireNonNull(generator, "generator is null")));
    }

    /** Like {@link #unfold}, for a generator that returns a stage. */
    public <T extends @Nullable Object> Items<S, T> flatUnfold(
            ThrowingFunction<? super S, ? extends CompletionStage<Pair<T, S>>> generator) {
        requireNonNull(generator, "generator is null");
        return new Items<>(this, (support, seed) -> generator.apply(seed));
    }

    private interface Generator<S extends @Nullable Object, T extends @Nullable Object> {
        CompletionStage<Pair<T, S>> next(FlowSupport support, S seed) throws Throwable;
    }

    /**
     * A loop that lacks only its handler. It may be run any number of times.
     *
     * @param <S> the type of the seed
     * @param <T> the type of the items
     */
    public static final class Items<S extends @Nullable Object, T extends @Nullable Object> {
        private final Loop<S> loop;
        private final Generator<S, T> generator;

        private Items(Loop<S> loop, Generator<S, T> generator) {
            this.loop = loop;
            this.generator = generator;
        }

        /** Runs the loop. The promise has the seed that met the condition, or the first failure. */
        public Promise<S> forEach(ThrowingConsumer<? super T> handler) {
            FlowSupport support = FlowCalls.of("forEach", requireNonNull(handler, "handler is null"));
            support.checkVoid(handler, "flatForEach");
            return run(support, item -> {
                handler.accept(item);
                return Promise.resolve(true);
            });
        }

        /** Like {@link #forEach}, and the next iteration waits for the stage that the handler returns. */
        public Promise<S> flatForEach(ThrowingFunction<? super T, ? extends CompletionStage<?>> handler) {
            FlowSupport support = FlowCalls.of("flatForEach", requireNonNull(handler, "handler is null"));
            return run(support, handler);
        }

        private Promise<S> run(FlowSupport support, ThrowingFunction<? super T, ? extends CompletionStage<?>> handler) {
            return Promise.when(support.flatMap(
                    loop.first.get(), (S seed) -> iteration(support, Promise.resolve(true), seed, handler)));
        }

        private CompletionStage<S> iteration(
                FlowSupport support,
                CompletionStage<?> previous,
                S seed,
                ThrowingFunction<? super T, ? extends CompletionStage<?>> handler) {
            return support.flatMap(previous, unused -> {
                loop.token.throwIfCancelled();
                return support.flatMap(
                        loop.condition.apply(seed),
                        met -> Stages.holds(met) ? Promise.resolve(seed) : body(support, seed, handler));
            });
        }

        private CompletionStage<S> body(
                FlowSupport support, S seed, ThrowingFunction<? super T, ? extends CompletionStage<?>> handler)
                throws Throwable {
            loop.token.throwIfCancelled();
            return support.flatMap(generator.next(support, seed), (Pair<T, S> made) -> {
                requireNonNull(made, "the generator gave null in place of a pair");
                loop.token.throwIfCancelled();
                return iteration(support, handler.apply(made.first()), made.second(), handler);
            });
        }
    }
}

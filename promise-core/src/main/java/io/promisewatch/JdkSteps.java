package io.promisewatch;

import static io.promisewatch.StepNode.FAILURES;
import static io.promisewatch.StepNode.JDK;
import static io.promisewatch.StepNode.OUTCOMES;
import static io.promisewatch.StepNode.VALUES;
import static java.util.Objects.requireNonNull;

import io.promisewatch.StepNode.Body;
import io.promisewatch.monitor.internal.capture.TraceStep;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The steps behind {@link StageMethods}, which treat outcomes as {@code CompletableFuture} does. Each takes the name of
 * the method that was called, and the executor for its handler if that is not the scheduler.
 */
final class JdkSteps {
    /** Stands for the scheduler in the Async methods that name no executor, if that has several threads. It is never called. */
    static final Executor SIDE_BY_SIDE = Runnable::run;

    private JdkSteps() {}

    static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> apply(
            Node<T> parent, String name, Function<? super T, ?> fn, @Nullable Executor on) {
        return step(parent, name, requireNonNull(fn, "fn is null"), VALUES, on, applying(fn));
    }

    static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> accept(
            Node<T> parent, String name, Consumer<? super T> action, @Nullable Executor on) {
        return step(parent, name, requireNonNull(action, "action is null"), VALUES, on, accepting(action));
    }

    static <R extends @Nullable Object> Promise<R> run(
            Node<?> parent, String name, Runnable action, @Nullable Executor on) {
        return step(parent, name, requireNonNull(action, "action is null"), VALUES, on, running(action));
    }

    static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> compose(
            Node<T> parent, String name, Function<? super T, ? extends CompletionStage<?>> fn, @Nullable Executor on) {
        Body body = (step, input) -> step.adoptable(fn.apply(Outcomes.<T>value(input)));
        return step(parent, name, requireNonNull(fn, "fn is null"), VALUES, on, body);
    }

    static <T extends @Nullable Object, U extends @Nullable Object, R extends @Nullable Object> Promise<R> combine(
            Node<T> parent,
            String name,
            CompletionStage<? extends U> other,
            BiFunction<? super T, ? super U, ?> fn,
            @Nullable Executor on) {
        Body body = applying((Pair<T, U> pair) -> fn.apply(pair.first(), pair.second()));
        return after(
                BothCombinator.of(CombinatorInputs.pair(name, requireNonNull(fn, "fn is null"), parent, other)),
                on,
                body);
    }

    static <T extends @Nullable Object, U extends @Nullable Object, R extends @Nullable Object> Promise<R> acceptBoth(
            Node<T> parent,
            String name,
            CompletionStage<? extends U> other,
            BiConsumer<? super T, ? super U> action,
            @Nullable Executor on) {
        Body body = accepting((Pair<T, U> pair) -> action.accept(pair.first(), pair.second()));
        return after(
                BothCombinator.of(CombinatorInputs.pair(name, requireNonNull(action, "action is null"), parent, other)),
                on,
                body);
    }

    static <R extends @Nullable Object> Promise<R> runAfterBoth(
            Node<?> parent, String name, CompletionStage<?> other, Runnable action, @Nullable Executor on) {
        CombinatorInputs inputs = CombinatorInputs.pair(name, requireNonNull(action, "action is null"), parent, other);
        return after(BothCombinator.of(inputs), on, running(action));
    }

    static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> applyToEither(
            Node<T> parent, String name, CompletionStage<?> other, Function<? super T, ?> fn, @Nullable Executor on) {
        return after(
                RaceCombinator.of(CombinatorInputs.pair(name, requireNonNull(fn, "fn is null"), parent, other)),
                on,
                applying(fn));
    }

    static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> acceptEither(
            Node<T> parent, String name, CompletionStage<?> other, Consumer<? super T> action, @Nullable Executor on) {
        CombinatorInputs inputs = CombinatorInputs.pair(name, requireNonNull(action, "action is null"), parent, other);
        return after(RaceCombinator.of(inputs), on, accepting(action));
    }

    static <R extends @Nullable Object> Promise<R> runAfterEither(
            Node<?> parent, String name, CompletionStage<?> other, Runnable action, @Nullable Executor on) {
        CombinatorInputs inputs = CombinatorInputs.pair(name, requireNonNull(action, "action is null"), parent, other);
        return after(RaceCombinator.of(inputs), on, running(action));
    }

    @SuppressWarnings("NullAway") // the JDK's way to say that there is no value
    static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> handle(
            Node<T> parent, String name, BiFunction<? super T, @Nullable Throwable, ?> fn, @Nullable Executor on) {
        Body body = (step, input) -> Outcomes.of(
                input instanceof RejectedOutcome failed
                        ? fn.apply(null, take(failed))
                        : fn.apply(Outcomes.<T>value(input), null));
        return step(parent, name, requireNonNull(fn, "fn is null"), OUTCOMES, on, body);
    }

    @SuppressWarnings("NullAway") // the JDK's way to say that there is no value
    static <T extends @Nullable Object> Promise<T> whenComplete(
            Node<T> parent,
            String name,
            BiConsumer<? super T, ? super @Nullable Throwable> action,
            @Nullable Executor on) {
        return step(parent, name, requireNonNull(action, "action is null"), OUTCOMES, on, (step, input) -> {
            if (!(input instanceof RejectedOutcome failed)) {
                action.accept(Outcomes.<T>value(input), null);
                return input;
            }
            if (!step.scope
                    .intake
                    .frameFilter()
                    .isApplication(action.getClass().getNestHost().getName())) {
                // That is how a framework takes an outcome, as Spring MVC does a controller's.
                failed.rejection.handled();
            }
            Throwable shown = failed.asJdkShowsIt();
            try {
                action.accept(null, shown);
            } catch (Throwable thrown) {
                if (thrown != shown) {
                    shown.addSuppressed(thrown);
                    step.aside(thrown).rejection.discarded("whenComplete");
                    failed.rejection.callbackThrew(thrown);
                }
            }
            RejectedOutcome onward = (RejectedOutcome) step.passOn(input);
            // A callback whose result is returned is a clean-up, and the failure is the caller's to handle.
            return step.traceStep.isReturned() ? onward : onward.peekedAt(step.traceStep);
        });
    }

    static <T extends @Nullable Object> Promise<T> exceptionally(
            Node<T> parent, String name, Function<Throwable, ?> fn, @Nullable Executor on) {
        Body body = (step, input) -> Outcomes.of(fn.apply(take((RejectedOutcome) input)));
        return step(parent, name, requireNonNull(fn, "fn is null"), FAILURES, on, body);
    }

    static <T extends @Nullable Object> Promise<T> exceptionallyCompose(
            Node<T> parent, String name, Function<Throwable, ? extends CompletionStage<?>> fn, @Nullable Executor on) {
        Body body = (step, input) -> step.adoptable(fn.apply(take((RejectedOutcome) input)));
        return step(parent, name, requireNonNull(fn, "fn is null"), FAILURES, on, body);
    }

    private static Throwable take(RejectedOutcome failed) {
        failed.rejection.handled();
        return failed.asJdkShowsIt();
    }

    private static <T extends @Nullable Object> Body applying(Function<T, ?> fn) {
        return (step, input) -> Outcomes.of(fn.apply(Outcomes.<T>value(input)));
    }

    private static <T extends @Nullable Object> Body accepting(Consumer<T> action) {
        return (step, input) -> {
            action.accept(Outcomes.<T>value(input));
            return Outcomes.NULL;
        };
    }

    private static Body running(Runnable action) {
        return (step, input) -> {
            action.run();
            return Outcomes.NULL;
        };
    }

    /** The combinator has the trace step of the call already. */
    private static <R extends @Nullable Object> Promise<R> after(Node<?> combinator, @Nullable Executor on, Body body) {
        return step(combinator, "", null, VALUES, on, body);
    }

    private static <R extends @Nullable Object> Promise<R> step(
            Node<?> parent, String name, @Nullable Object key, int takes, @Nullable Executor on, Body body) {

        if (on == SIDE_BY_SIDE) {
            return StepNode.attach(parent, name, key, takes | JDK | StepNode.SIDE_BY_SIDE, body);
        }
        return StepNode.attach(parent, name, key, takes | JDK, on == null ? body : offloaded(on, body));
    }

    private static Body offloaded(Executor executor, Body body) {
        return (step, input) -> {
            EngineScope scope = step.scope;
            TraceStep traceStep = step.traceStep;
            // The step itself lets go of its context when this returns.
            StepNode<?> standIn = StepNode.of(scope, traceStep, step.captured(), JDK, body);
            RejectedOutcome.hold(input);
            SourceNode<?> result = AsyncWork.run(executor, scope, traceStep, step.captured(), () -> {
                try {
                    return body.apply(standIn, input);
                } catch (Throwable thrown) {
                    return standIn.failure(thrown, true, standIn.captured());
                }
            });
            return new RelayNode<>(scope, traceStep, unused -> RejectedOutcome.release(input)).attachedTo(result);
        };
    }
}

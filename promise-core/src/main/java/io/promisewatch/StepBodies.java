package io.promisewatch;

import io.promisewatch.StepNode.Body;
import io.promisewatch.function.ThrowingConsumer;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.function.ThrowingPredicate;
import io.promisewatch.internal.UncaughtExceptions;
import io.promisewatch.internal.schedule.Turn;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** What the steps of the promise's own methods do, and what that means for a failure that reaches them. */
final class StepBodies {
    private StepBodies() {}

    /** Returns a handler's result as an outcome or, if the handler returns stages, as the promise to adopt. */
    static Object result(StepNode<?> step, boolean flat, @Nullable Object result) {
        return flat ? step.adoptable((CompletionStage<?>) result) : Outcomes.of(result);
    }

    /** Handles the failures that match. With {@code flat} the handler returns a stage. */
    static Body recovery(
            String operation,
            boolean flat,
            ThrowingPredicate<? super Throwable> matches,
            ThrowingFunction<Throwable, ?> handler) {

        Body test = replacing(operation, (step, input) -> matches.test(((RejectedOutcome) input).reason()));
        return (step, input) -> (Boolean) test.apply(step, input)
                ? result(step, flat, handler.apply(((RejectedOutcome) input).take()))
                : step.passOn(input);
    }

    /** Runs a side effect and keeps the outcome, unless the side effect fails. */
    static Body effect(String operation, ThrowingConsumer<Object> effect) {
        return replacing(operation, (step, input) -> {
            effect.accept(input);
            return step.passOn(input);
        });
    }

    /** Like {@link #effect}, and waits for the stage that the side effect returns. */
    static Body flatEffect(String operation, ThrowingFunction<Object, ? extends CompletionStage<?>> effect) {
        return replacing(operation, (step, input) -> {
            Node<?> running = step.adoptable(effect.apply(input));
            Node<?> kept = new Node<>(step.scope, step.traceStep) {
                @Override
                void react(Object outcome, @Nullable Turn turn, int depth) {
                    if (outcome instanceof RejectedOutcome replacement) {
                        discard(operation, input, replacement);
                    }
                    settle(outcome instanceof RejectedOutcome ? outcome : input, turn, depth);
                    RejectedOutcome.release(input);
                }
            };
            RejectedOutcome.hold(input);
            running.attach(kept);
            return kept;
        });
    }

    /** Gives the outcome to one of two handlers that return nothing. */
    static <T extends @Nullable Object> Body consumer(
            ThrowingConsumer<? super T> onFulfilled, ThrowingConsumer<? super Throwable> onRejected) {
        return (step, input) -> {
            if (input instanceof RejectedOutcome failed) {
                onRejected.accept(failed.take());
            } else {
                onFulfilled.accept(Outcomes.<T>value(input));
            }
            return Outcomes.NULL;
        };
    }

    static <T extends @Nullable Object> Body observer(ThrowingConsumer<? super Snapshot<T>> observer) {
        return (step, input) -> {
            try {
                observer.accept(Outcomes.<T>snapshot(input));
            } catch (Throwable thrown) {
                step.aside(thrown);
            }
            return step.passOn(input);
        };
    }

    /** The end of a chain, which a failure must not reach. */
    static Object end(StepNode<?> step, Object input) {
        RejectedOutcome failed = (RejectedOutcome) input;
        if (!(failed.reason() instanceof CancellationException)) {
            if (!failed.rejection.lose()) {
                step.aside(failed.reason()).rejection.lose();
            }
            UncaughtExceptions.report(failed.reason());
        }
        return Outcomes.NULL;
    }

    /** If the body throws, that takes the place of a failure which no handler has seen. */
    private static Body replacing(String operation, Body body) {
        return (step, input) -> {
            try {
                return body.apply(step, input);
            } catch (Throwable thrown) {
                discard(operation, input, null);
                throw thrown;
            }
        };
    }

    private static void discard(String operation, Object input, @Nullable RejectedOutcome replacement) {
        if (input instanceof RejectedOutcome failed && (replacement == null || replacement.id != failed.id)) {
            failed.rejection.discarded(operation);
        }
    }
}

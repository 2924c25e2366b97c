package io.promisewatch;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.internal.schedule.Turn;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Folds the inputs in their order, the first of them being the start value. */
final class ReduceCombinator<R extends @Nullable Object> extends FailureHoldingCombinator<R> {

    /** Takes two outcomes, and the position of the second among the inputs. Returns an outcome, or a promise to adopt. */
    @FunctionalInterface
    interface Handler {
        Object apply(StepNode<?> step, Object soFar, Object input, int position) throws Throwable;
    }

    @GuardedBy("lock")
    private @Nullable Handler handler;

    @GuardedBy("lock")
    private @Nullable Object[] outcomes;

    @GuardedBy("lock")
    private int position = 1;

    /** The outcome of everything before {@link #position}; null while that is awaited. */
    @GuardedBy("lock")
    private @Nullable Object soFar;

    private ReduceCombinator(CombinatorInputs inputs, Handler handler) {
        super(inputs);
        this.handler = handler;
        this.outcomes = new Object[size];
    }

    static <R extends @Nullable Object> Node<R> of(CombinatorInputs inputs, Handler handler) {
        ReduceCombinator<R> reduction = new ReduceCombinator<>(inputs, handler);
        if (inputs.size() == 0) {
            String message = inputs.operation() + " has no inputs and no start value";
            reduction.fail(LibraryExceptions.withoutStack(new NoSuchElementException(message)), null, 0);
        }
        return reduction.start();
    }

    @Override
    boolean hasOneHandlerAtATime() {
        return true;
    }

    /** The handler's results arrive under index zero, as the start value did. */
    @Override
    void arrived(int index, Object outcome, @Nullable Turn turn, int depth) {
        Object left;
        Object right;
        Handler reducer;
        int rightPosition;
        synchronized (lock) {
            if (!admit(index, outcome)) {
                return;
            }
            if (index == 0) {
                soFar = outcome;
            } else {
                outcomes[index] = outcome;
            }
            left = soFar;
            reducer = handler;
            rightPosition = position;
            boolean atEnd = left instanceof RejectedOutcome || position == size;
            right = atEnd ? null : outcomes[position];
            if (left == null || reducer == null || (!atEnd && right == null)) {
                return;
            }
            soFar = null;
            if (!atEnd) {
                outcomes[position++] = null;
            }
        }
        if (right == null || right instanceof RejectedOutcome) {
            finishWith(right == null ? left : right, turn, depth);
            return;
        }
        StepNode<?> step = StepNode.of(
                scope,
                traceStep,
                captured(),
                StepNode.VALUES,
                (self, input) -> reducer.apply(self, left, input, rightPosition));
        watch(step, 0);
        scope.dispatcher.run(step, new Node<>(scope, traceStep, right), turn);
    }

    @Override
    @GuardedBy("lock")
    void clear() {
        handler = null;
        outcomes = new Object[0];
        soFar = null;
    }
}

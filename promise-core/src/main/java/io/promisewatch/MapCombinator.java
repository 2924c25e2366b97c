package io.promisewatch;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.internal.schedule.Turn;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Runs a handler for each input as soon as that is ready and there is room: {@code map} and {@code filter}. */
final class MapCombinator<R extends @Nullable Object> extends CombinatorNode<R> {

    /** Returns an outcome, or a promise to adopt. */
    @FunctionalInterface
    interface Handler {
        Object apply(StepNode<?> step, Object input, int index) throws Throwable;
    }

    /** What it needs only until it is decided. */
    private static final class Work {
        final Handler handler;
        final BiFunction<@Nullable Object[], @Nullable Object[], ?> finisher;
        final @Nullable Object[] values;
        final @Nullable Object[] results;

        @GuardedBy("this")
        final Queue<Integer> ready = new ArrayDeque<>();

        @GuardedBy("this")
        int room;

        @GuardedBy("this")
        int missing;

        Work(int size, int limit, Handler handler, BiFunction<@Nullable Object[], @Nullable Object[], ?> finisher) {
            this.handler = handler;
            this.finisher = finisher;
            this.values = new Object[size];
            this.results = new Object[size];
            this.room = limit;
            this.missing = size;
        }
    }

    private volatile @Nullable Work work;

    private MapCombinator(CombinatorInputs inputs, Work work) {
        super(inputs);
        this.work = work;
    }

    /** The finisher makes the value of the inputs' values and the handler's results. */
    static <R extends @Nullable Object> Node<R> of(
            CombinatorInputs inputs,
            int limit,
            Handler handler,
            BiFunction<@Nullable Object[], @Nullable Object[], ?> finisher) {
        Work work = new Work(inputs.size(), limit, handler, finisher);
        MapCombinator<R> mapping = new MapCombinator<>(inputs, work);
        if (inputs.size() == 0) {
            mapping.finishWith(Outcomes.of(finisher.apply(work.values, work.results)), null, 0);
        }
        for (Node<?> input : inputs.nodes()) {
            // An input that has failed already decides it before any handler starts.
            if (input.outcome() instanceof RejectedOutcome failed) {
                mapping.finishWith(failed, null, 0);
            }
        }
        return mapping.start();
    }

    /** An index of {@code size} or more brings the handler's result for that input. */
    @Override
    void arrived(int index, Object outcome, @Nullable Turn turn, int depth) {
        Work current = work;
        if (outcome instanceof RejectedOutcome || current == null) {
            finishWith(outcome, turn, depth);
            return;
        }
        Integer next;
        boolean complete;
        synchronized (current) {
            if (index < size) {
                current.values[index] = Outcomes.value(outcome);
                current.ready.add(index);
            } else {
                current.results[index - size] = Outcomes.value(outcome);
                current.room++;
                current.missing--;
            }
            next = current.room > 0 ? current.ready.poll() : null;
            current.room -= next == null ? 0 : 1;
            complete = current.missing == 0;
        }
        if (complete) {
            finishWith(Outcomes.of(current.finisher.apply(current.values, current.results)), turn, depth);
        } else if (next != null) {
            // Items that are ready together run side by side. One that waited for room runs where the last one ended.
            launch(current, next, index < size && scope.dispatcher.isParallel() ? null : turn);
        }
    }

    private void launch(Work current, int index, @Nullable Turn turn) {
        StepNode<?> step = StepNode.of(
                scope,
                traceStep,
                captured(),
                StepNode.VALUES,
                (self, input) -> isDecided() ? Outcomes.NULL : current.handler.apply(self, input, index));
        watch(step, size + index);
        scope.dispatcher.run(step, new FulfilledNode<>(this, current.values[index]), turn);
    }

    @Override
    void decided() {
        work = null;
    }
}

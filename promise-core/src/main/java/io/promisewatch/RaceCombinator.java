package io.promisewatch;

import io.promisewatch.internal.schedule.Turn;
import org.jspecify.annotations.Nullable;

/** Has the outcome of the first input to settle. */
final class RaceCombinator<T extends @Nullable Object> extends CombinatorNode<T> {

    private RaceCombinator(CombinatorInputs inputs) {
        super(inputs);
    }

    static <T extends @Nullable Object> Node<T> of(CombinatorInputs inputs) {
        // With no inputs it never settles. As a source, it is reported as stuck if something waits for it.
        return inputs.size() == 0
                ? SourceNode.open(
                        inputs.scope(), inputs.traceStep(), inputs.scope().capture())
                : new RaceCombinator<T>(inputs).start();
    }

    @Override
    void arrived(int index, Object outcome, @Nullable Turn turn, int depth) {
        finishWith(outcome, turn, depth);
    }
}

package io.promisewatch;

import org.jspecify.annotations.Nullable;

/** Has the outcome of the first input to settle. */
final class Race<T extends @Nullable Object> extends Gather<T> {

    private Race(Inputs inputs) {
        super(inputs);
    }

    static <T extends @Nullable Object> Node<T> of(Inputs inputs) {
        // With no inputs it never settles. As a source, it is reported as stuck if something waits for it.
        return inputs.size() == 0
                ? Source.open(inputs.scope(), inputs.hop(), inputs.scope().capture())
                : new Race<T>(inputs).start();
    }

    @Override
    void arrived(int index, Object outcome, @Nullable Turn turn, int depth) {
        finishWith(outcome, turn, depth);
    }
}

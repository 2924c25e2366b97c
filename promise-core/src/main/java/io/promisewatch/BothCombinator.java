package io.promisewatch;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.internal.schedule.Turn;
import org.jspecify.annotations.Nullable;

/** Waits as {@code thenCombine} does: for both inputs even if one fails, and the first one's failure wins. */
final class BothCombinator extends FailureHoldingCombinator<Pair<?, ?>> {
    @GuardedBy("lock")
    private final @Nullable Object[] outcomes = new Object[2];

    private BothCombinator(CombinatorInputs inputs) {
        super(inputs);
    }

    static Node<Pair<?, ?>> of(CombinatorInputs inputs) {
        return new BothCombinator(inputs).start();
    }

    @Override
    void arrived(int index, Object outcome, @Nullable Turn turn, int depth) {
        Object first;
        Object second;
        synchronized (lock) {
            admit(index, outcome);
            outcomes[index] = outcome;
            first = outcomes[0];
            second = outcomes[1];
        }
        if (first instanceof RejectedOutcome && second != null) {
            finishWith(first, turn, depth);
        } else if (first != null && second instanceof RejectedOutcome) {
            finishWith(second, turn, depth);
        } else if (first != null && second != null) {
            finishWith(new Pair<>(Outcomes.value(first), Outcomes.value(second)), turn, depth);
        }
    }

    @Override
    @GuardedBy("lock")
    void clear() {
        outcomes[0] = null;
        outcomes[1] = null;
    }
}

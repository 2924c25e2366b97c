package io.promisewatch;

import io.promisewatch.internal.VarHandles;
import io.promisewatch.internal.schedule.Turn;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Waits for every input, and makes its value of theirs. */
final class AllCombinator<R extends @Nullable Object> extends CombinatorNode<R> {
    private static final VarHandle MISSING = VarHandles.field(MethodHandles.lookup(), "missing", int.class);

    private final boolean snapshots;
    private final Function<@Nullable Object[], ?> finisher;
    private @Nullable Object @Nullable [] values;

    private int missing;

    private AllCombinator(CombinatorInputs inputs, boolean snapshots, Function<@Nullable Object[], ?> finisher) {
        super(inputs);
        this.snapshots = snapshots;
        this.finisher = finisher;
        this.values = new Object[size];
        this.missing = size;
    }

    /** Fails with the first failure. */
    static <R extends @Nullable Object> Node<R> values(
            CombinatorInputs inputs, Function<@Nullable Object[], ?> finisher) {
        return new AllCombinator<R>(inputs, false, finisher).begin();
    }

    /** Never fails: it gives a snapshot for each input, and so handles their failures. */
    static <R extends @Nullable Object> Node<R> snapshots(
            CombinatorInputs inputs, Function<@Nullable Object[], ?> finisher) {
        return new AllCombinator<R>(inputs, true, finisher).begin();
    }

    /** Unmodifiable, because all of a promise's handlers get the same one. */
    static List<@Nullable Object> asList(@Nullable Object[] values) {
        return Collections.unmodifiableList(Arrays.asList(values));
    }

    @SuppressWarnings("NullAway") // a value may be null
    static Pair<?, ?> asPair(@Nullable Object[] values) {
        return new Pair<>(values[0], values[1]);
    }

    @SuppressWarnings("NullAway")
    static Triple<?, ?, ?> asTriple(@Nullable Object[] values) {
        return new Triple<>(values[0], values[1], values[2]);
    }

    @SuppressWarnings("NullAway")
    static Quad<?, ?, ?, ?> asQuad(@Nullable Object[] values) {
        return new Quad<>(values[0], values[1], values[2], values[3]);
    }

    private Node<R> begin() {
        if (size == 0) {
            finishWith(Outcomes.of(finisher.apply(new Object[0])), null, 0);
        }
        return start();
    }

    @Override
    void arrived(int index, Object outcome, @Nullable Turn turn, int depth) {
        @Nullable Object[] into = values;
        if (outcome instanceof RejectedOutcome failed) {
            if (!snapshots) {
                finishWith(outcome, turn, depth);
                return;
            }
            failed.rejection.handled();
        }
        if (into != null) {
            into[index] = snapshots ? Outcomes.snapshot(outcome) : Outcomes.value(outcome);
            if ((int) MISSING.getAndAdd(this, -1) == 1) {
                finishWith(Outcomes.of(finisher.apply(into)), turn, depth);
            }
        }
    }

    @Override
    boolean hasInputsToCome() {
        return missing > 0;
    }

    @Override
    void decided() {
        values = null;
    }
}

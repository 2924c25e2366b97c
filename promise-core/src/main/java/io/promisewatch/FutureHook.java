package io.promisewatch;

import io.promisewatch.internal.schedule.Turn;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A {@link PromiseFuture}'s entry among the waiters of its promise. It leaves if the future's holder completes that. */
final class FutureHook extends Reaction {
    private final Node<?> promise;
    private final AtomicBoolean waits = new AtomicBoolean(true);

    /** Completes the future. It is a step, since that runs the future's dependents. */
    private volatile @Nullable StepNode<?> step;

    FutureHook(Node<?> promise, StepNode<?> step) {
        this.promise = promise;
        this.step = step;
    }

    /** Lets go of the future, which is complete. */
    void unhook() {
        if (step != null) {
            step = null;
            waits.set(false);
            WaiterStack.sweep(promise);
        }
    }

    @Override
    void react(Object outcome, @Nullable Turn turn, int depth) {
        StepNode<?> completing = step;
        step = null;
        if (completing != null) {
            promise.scope.dispatcher.run(completing, promise, turn);
        } else if (outcome instanceof RejectedOutcome failed) {
            failed.rejection.discarded("toCompletableFuture");
        }
    }

    @Override
    BooleanSupplier stillWaits() {
        return waits::get;
    }

    @Override
    boolean isDead() {
        return !waits.get();
    }

    @Override
    boolean discardsWhenDead() {
        return true;
    }
}

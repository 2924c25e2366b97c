package io.promisewatch;

import io.promisewatch.internal.schedule.Turn;
import org.jspecify.annotations.Nullable;

/** A promise that has its parent's value some time after the parent, and its failure at once. */
final class DelayNode<T extends @Nullable Object> extends Node<T> implements EngineTimerTask {
    private final long nanos;
    private Object value = Outcomes.NULL;

    private DelayNode(Node<T> parent, long nanos) {
        super(parent.scope.ofNextStep(), parent.scope.tracer.nextDroppable(parent.traceStep, "delay"));
        this.nanos = nanos;
    }

    static <T extends @Nullable Object> Node<T> attach(Node<T> parent, long nanos) {
        DelayNode<T> delay = new DelayNode<>(parent, nanos);
        parent.attach(delay);
        return delay;
    }

    @Override
    void react(Object outcome, @Nullable Turn turn, int depth) {
        if (outcome instanceof RejectedOutcome) {
            super.react(outcome, turn, depth);
            return;
        }
        value = outcome;
        traceStep.started();
        if (scope.engine.schedule(nanos, this) == null) {
            settle(failure(LibraryExceptions.engineClosed(), false, null), turn, depth);
        }
    }

    @Override
    public void run() {
        settle(value, null, 0);
    }

    @Override
    public Engine engine() {
        return scope.engine;
    }

    @Override
    public void abort() {
        settle(failure(LibraryExceptions.engineClosed(), false, null), null, 0);
    }
}

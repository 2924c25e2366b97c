package io.promisewatch;

import org.jspecify.annotations.Nullable;

/** A promise that has its parent's value some time after the parent, and its failure at once. */
final class Delay<T extends @Nullable Object> extends Node<T> implements Alarm {
    private final long nanos;
    private Object value = Outcomes.NULL;

    private Delay(Node<T> parent, long nanos) {
        super(parent.scope, parent.scope.tracer.next(parent.hop, "delay"));
        this.nanos = nanos;
    }

    static <T extends @Nullable Object> Node<T> attach(Node<T> parent, long nanos) {
        Delay<T> delay = new Delay<>(parent, nanos);
        parent.attach(delay);
        return delay;
    }

    @Override
    void react(Object outcome, @Nullable Turn turn, int depth) {
        if (outcome instanceof Failed) {
            super.react(outcome, turn, depth);
            return;
        }
        value = outcome;
        hop.started();
        if (scope.engine.schedule(nanos, this) == null) {
            settle(failure(Reasons.engineClosed(), false, null), turn, depth);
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
        settle(failure(Reasons.engineClosed(), false, null), null, 0);
    }
}

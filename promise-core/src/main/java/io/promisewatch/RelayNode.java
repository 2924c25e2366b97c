package io.promisewatch;

import io.promisewatch.internal.schedule.Turn;
import io.promisewatch.monitor.internal.capture.TraceStep;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A promise that has its parent's outcome at once, and adds no step to the trace. */
class RelayNode<T extends @Nullable Object> extends Node<T> {
    private static final int MAX_NAME = 200;

    private final @Nullable Consumer<Object> onOutcome;

    /** {@code onOutcome} must neither throw nor block. */
    RelayNode(EngineScope scope, TraceStep traceStep, @Nullable Consumer<Object> onOutcome) {
        super(scope, traceStep);
        this.onOutcome = onOutcome;
    }

    static <T extends @Nullable Object> Node<T> attach(Node<? extends T> parent, EngineScope scope) {
        return new RelayNode<T>(scope, parent.traceStep, null).attachedTo(parent);
    }

    static <T extends @Nullable Object> Node<T> handleLater(Node<T> parent) {
        Consumer<Object> mark = outcome -> {
            if (outcome instanceof RejectedOutcome failed) {
                failed.rejection.handleLater();
            }
        };
        return new RelayNode<T>(parent.scope.ofNextStep(), parent.traceStep, mark).attachedTo(parent);
    }

    static <T extends @Nullable Object> Node<T> named(Node<T> parent, String name) {
        if (name.isBlank() || name.length() > MAX_NAME) {
            throw new IllegalArgumentException("name is blank, or longer than " + MAX_NAME + " characters");
        }
        Engine engine = parent.scope.engine;
        long start = engine.clock().nanoTime();
        Consumer<Object> time = outcome -> {
            if (outcome instanceof RejectedOutcome failed) {
                failed.rejection.named(name);
            }
            engine.timed(name, start, !(outcome instanceof RejectedOutcome));
        };
        // A FulfilledNode shares the trace step of the handler that made it, and that step must keep its name.
        TraceStep traceStep = parent instanceof FulfilledNode ? parent.traceStep : parent.traceStep.named(name);
        return new RelayNode<T>(parent.scope.ofNextStep(), traceStep, time).attachedTo(parent);
    }

    final Node<T> attachedTo(Node<?> parent) {
        parent.attach(this);
        return this;
    }

    @Override
    void react(Object outcome, @Nullable Turn turn, int depth) {
        if (onOutcome != null) {
            onOutcome.accept(outcome);
        }
        super.react(outcome, turn, depth);
    }
}

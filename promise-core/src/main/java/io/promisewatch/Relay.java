package io.promisewatch;

import io.promisewatch.monitor.capture.Hop;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A promise that has its parent's outcome at once, and adds no step to the trace. */
class Relay<T extends @Nullable Object> extends Node<T> {
    private static final int MAX_NAME = 200;

    private final @Nullable Consumer<Object> onOutcome;

    /** {@code onOutcome} must neither throw nor block. */
    Relay(Scope scope, Hop hop, @Nullable Consumer<Object> onOutcome) {
        super(scope, hop);
        this.onOutcome = onOutcome;
    }

    static <T extends @Nullable Object> Node<T> attach(Node<? extends T> parent, Scope scope) {
        return new Relay<T>(scope, parent.hop, null).attachedTo(parent);
    }

    static <T extends @Nullable Object> Node<T> handleLater(Node<T> parent) {
        Consumer<Object> mark = outcome -> {
            if (outcome instanceof Failed failed) {
                failed.record.handleLater();
            }
        };
        return new Relay<T>(parent.scope, parent.hop, mark).attachedTo(parent);
    }

    static <T extends @Nullable Object> Node<T> named(Node<T> parent, String name) {
        if (name.isBlank() || name.length() > MAX_NAME) {
            throw new IllegalArgumentException("name is blank, or longer than " + MAX_NAME + " characters");
        }
        Engine engine = parent.scope.engine;
        long start = engine.clock().nanoTime();
        Consumer<Object> time = outcome -> {
            if (outcome instanceof Failed failed) {
                failed.record.named(name);
            }
            engine.timed(name, start, !(outcome instanceof Failed));
        };
        // A promise that was made with its value has the hop of the handler that made it, which is not its to name.
        Hop hop = parent instanceof Fulfilled ? parent.hop : parent.hop.named(name);
        return new Relay<T>(parent.scope, hop, time).attachedTo(parent);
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

package io.promisewatch;

import org.jspecify.annotations.Nullable;

/** A promise that is made with its value. Nothing can go wrong in it, so it adds no step to the trace. */
final class FulfilledNode<T extends @Nullable Object> extends Node<T> {

    FulfilledNode(Node<?> origin, @Nullable Object value) {
        super(origin.scope.unbound, origin.traceStep, Outcomes.of(value));
    }
}

package io.promisewatch;

import static java.util.Objects.requireNonNull;

import io.promisewatch.monitor.internal.capture.TraceStep;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The stages given to a combinator, as promises, with the engine and the trace step that its result gets. */
@SuppressWarnings("ArrayRecordComponent") // never compared, and there may be a million
record CombinatorInputs(String operation, EngineScope scope, TraceStep traceStep, Node<?>[] nodes) {

    /** The result has the engine of the first promise among the stages. {@code key} is the user's handler, if any. */
    static CombinatorInputs of(String operation, @Nullable Object key, Iterable<? extends CompletionStage<?>> stages) {
        Object[] given = toArray(requireNonNull(stages, "stages is null"));
        Node<?> first = null;
        boolean foreign = false;
        for (int i = 0; i < given.length; i++) {
            if (given[i] == null) {
                throw new NullPointerException("stages holds null at index " + i);
            }
            first = first == null && given[i] instanceof Node<?> node ? node : first;
            foreign = foreign || !(given[i] instanceof Node || ForeignStages.hasValue((CompletionStage<?>) given[i]));
        }
        Node<?> origin = first == null ? Engine.origin() : first.scope.engine.ownOrigin();
        EngineScope scope = origin.scope.unbound;
        TraceStep traceStep;
        if (key != null) {
            traceStep = scope.tracer.next(origin.traceStep, operation, key);
        } else {
            // As in Promise.when, this line may be the only one that a library's failure will have.
            traceStep = foreign
                    ? scope.tracer.nextWalked(origin.traceStep, operation)
                    : scope.tracer.nextDroppable(origin.traceStep, operation);
        }
        return new CombinatorInputs(operation, scope, traceStep, toNodes(given, scope, traceStep));
    }

    /** For a method of {@code parent} that takes a second stage. */
    static CombinatorInputs pair(String operation, Object key, Node<?> parent, CompletionStage<?> other) {
        Object[] given = {parent, requireNonNull(other, "other is null")};
        TraceStep traceStep = parent.scope.tracer.next(parent.traceStep, operation, key);
        return new CombinatorInputs(
                operation, parent.scope.ofNextStep(), traceStep, toNodes(given, parent.scope, traceStep));
    }

    int size() {
        return nodes.length;
    }

    private static Node<?>[] toNodes(Object[] stages, EngineScope scope, TraceStep traceStep) {
        Node<?>[] nodes = new Node<?>[stages.length];
        ContextPropagator.Captured context = null;
        for (int i = 0; i < nodes.length; i++) {
            if (stages[i] instanceof Node<?> node) {
                nodes[i] = node;
                traceStep.addInput(node.traceStep);
            } else {
                context = context == null ? scope.capture() : context;
                nodes[i] = ForeignStages.follow((CompletionStage<?>) stages[i], scope, traceStep, context);
            }
        }
        return nodes;
    }

    private static Object[] toArray(Iterable<?> stages) {
        if (stages instanceof Collection<?> collection) {
            return collection.toArray();
        }
        List<Object> list = new ArrayList<>();
        stages.forEach(list::add);
        return list.toArray();
    }
}

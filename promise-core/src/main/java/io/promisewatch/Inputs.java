package io.promisewatch;

import static java.util.Objects.requireNonNull;

import io.promisewatch.monitor.capture.Hop;
import io.promisewatch.monitor.spi.FutureAgent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The stages given to a combinator, as promises, with the engine and the hop that its result gets. */
@SuppressWarnings("ArrayRecordComponent") // never compared, and there may be a million
record Inputs(String operation, Scope scope, Hop hop, Node<?>[] nodes) {

    /** The result has the engine of the first promise among the stages. {@code key} is the user's handler, if any. */
    static Inputs of(String operation, @Nullable Object key, Iterable<? extends CompletionStage<?>> stages) {
        Object[] given = toArray(requireNonNull(stages, "stages is null"));
        Node<?> first = null;
        boolean foreign = false;
        for (int i = 0; i < given.length; i++) {
            if (given[i] == null) {
                throw new NullPointerException("stages holds null at index " + i);
            }
            first = first == null && given[i] instanceof Node<?> node ? node : first;
            foreign = foreign || !(given[i] instanceof Node || Foreign.hasValue((CompletionStage<?>) given[i]));
        }
        Node<?> origin = first == null ? Engine.origin() : first.scope.engine.ownOrigin();
        Scope scope = origin.scope.unbound;
        Hop hop;
        if (key != null) {
            hop = scope.tracer.next(origin.hop, operation, key);
        } else {
            // As in Promise.when, this line may be the only one that a library's failure will have.
            hop = foreign ? scope.tracer.nextWalked(origin.hop, operation) : scope.tracer.next(origin.hop, operation);
        }
        return new Inputs(operation, scope, hop, toNodes(given, scope, hop));
    }

    /** For a method of {@code parent} that takes a second stage. */
    static Inputs pair(String operation, Object key, Node<?> parent, CompletionStage<?> other) {
        Object[] given = {parent, requireNonNull(other, "other is null")};
        Hop hop = parent.scope.tracer.next(
                parent.hop, operation, FutureAgent.current().unwrap(key));
        return new Inputs(operation, parent.scope, hop, toNodes(given, parent.scope, hop));
    }

    int size() {
        return nodes.length;
    }

    private static Node<?>[] toNodes(Object[] stages, Scope scope, Hop hop) {
        Node<?>[] nodes = new Node<?>[stages.length];
        ContextPropagator.Captured context = null;
        for (int i = 0; i < nodes.length; i++) {
            if (stages[i] instanceof Node<?> node) {
                nodes[i] = node;
                hop.addInput(node.hop);
            } else {
                context = context == null ? scope.capture() : context;
                nodes[i] = Foreign.follow((CompletionStage<?>) stages[i], scope, hop, context);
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

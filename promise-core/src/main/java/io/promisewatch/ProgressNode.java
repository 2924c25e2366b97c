package io.promisewatch;

import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.internal.schedule.SerialQueues;
import io.promisewatch.internal.schedule.Task;
import io.promisewatch.internal.schedule.Turn;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A promise with a progress handler. An update finds these by walking the waiting promises, so no other promise pays
 * for the feature. Its updates and then its outcome go through {@link SerialQueues}, so the outcome arrives last.
 */
final class ProgressNode<T extends @Nullable Object> extends RelayNode<T> {
    private static final int MAX_BACKLOG = 10_000;

    private final AtomicInteger backlog = new AtomicInteger();
    private final boolean transforms;
    private @Nullable ThrowingFunction<Object, ?> handler;
    private ContextPropagator.@Nullable Captured context;

    private ProgressNode(Node<T> parent, boolean transforms, Object key, ThrowingFunction<Object, ?> handler) {
        super(
                parent.scope.ofNextStep(),
                parent.scope.tracer.next(parent.traceStep, transforms ? "mapProgress" : "progress", key),
                null);
        this.transforms = transforms;
        this.handler = handler;
        this.context = scope.capture();
    }

    /** {@code key} is the user's handler. What {@code handler} returns is passed on if it transforms. */
    static <T extends @Nullable Object> Node<T> attach(
            Node<T> parent, boolean transforms, Object key, ThrowingFunction<Object, ?> handler) {
        return new ProgressNode<>(parent, transforms, key, handler).attachedTo(parent);
    }

    /** Returns false if a handler had no room for the update. */
    static boolean send(Node<?> from, Object update) {
        boolean accepted = true;
        Set<Node<?>> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Node<?>> ahead = new ArrayDeque<>();
        for (Node<?> node = from; node != null; node = ahead.poll()) {
            if (node != from && node instanceof ProgressNode<?> progress) {
                accepted &= progress.offer(update);
                continue;
            }
            // Pushing the last attached first leaves the first attached on top.
            for (Reaction waiter = node.lastWaiter(); waiter != null; waiter = waiter.next) {
                Node<?> next = waiter.downstream();
                if (next != null && next != from && seen.add(next)) {
                    ahead.push(next);
                }
            }
        }
        return accepted;
    }

    private boolean offer(Object update) {
        ThrowingFunction<Object, ?> target = handler;
        if (target == null) {
            return true;
        }
        if (backlog.incrementAndGet() > MAX_BACKLOG) {
            backlog.decrementAndGet();
            return false;
        }
        // Nothing is attached to this step, so what the handler throws is reported as unhandled.
        StepNode<?> step = StepNode.of(scope, traceStep, context, StepNode.VALUES, (unused, input) -> {
            Object onward = transforms ? null : update;
            try {
                Object result = target.apply(update);
                onward = transforms ? result : update;
                return Outcomes.NULL;
            } finally {
                if (onward != null) {
                    send(this, onward);
                }
                backlog.decrementAndGet();
            }
        });
        SerialQueues.add(this, 0, scope.dispatcher, null, step, new FulfilledNode<>(this, update));
        return true;
    }

    @Override
    void react(Object outcome, @Nullable Turn turn, int depth) {
        handler = null;
        context = null;
        if (backlog.get() == 0) {
            super.react(outcome, turn, depth);
            return;
        }
        Task.Action last = (same, later) -> settle(passOn(same), later, 0);
        SerialQueues.add(this, 0, scope.dispatcher, null, last, new Node<>(scope, traceStep, outcome));
    }
}

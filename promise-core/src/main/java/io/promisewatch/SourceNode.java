package io.promisewatch;

import io.promisewatch.internal.VarHandles;
import io.promisewatch.internal.schedule.Turn;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.PendingSource;
import io.promisewatch.monitor.trace.RequestContext;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A promise that an outside event settles. Many may try to; the first wins. */
final class SourceNode<T extends @Nullable Object> extends Node<T> implements PendingSource {
    private static final VarHandle CLAIMED = VarHandles.field(MethodHandles.lookup(), "claimed", boolean.class);

    private Ticket ticket = Ticket.NONE;
    private ContextPropagator.@Nullable Captured context;
    private volatile boolean claimed;

    private SourceNode(EngineScope scope, TraceStep traceStep, ContextPropagator.@Nullable Captured context) {
        super(scope, traceStep);
        this.context = context;
    }

    static <T extends @Nullable Object> SourceNode<T> open(
            EngineScope scope, TraceStep traceStep, ContextPropagator.@Nullable Captured context) {
        SourceNode<T> source = new SourceNode<>(scope, traceStep, context);
        source.ticket = scope.intake.pending(source);
        return source;
    }

    /** Takes an outcome, or a promise to adopt. */
    boolean complete(Object result) {
        return complete(result, null);
    }

    /** Like {@link #complete(Object)}, with a turn for the handlers that the caller will run. */
    boolean complete(Object result, @Nullable Turn turn) {
        if (!claim()) {
            return false;
        }
        finish(result, turn);
        return true;
    }

    boolean fail(Throwable reason, boolean thrownByHandler) {
        if (!claim()) {
            return false;
        }
        finish(failure(reason, thrownByHandler, context), null);
        return true;
    }

    boolean follow(CompletionStage<?> stage) {
        if (!claim()) {
            return false;
        }
        finish(adoptable(stage, context), null);
        return true;
    }

    private boolean claim() {
        try {
            // Of racing callers the monitor's ticket lets one through, so with a ticket no second atomic write is
            // needed.
            return ticket == Ticket.NONE ? !(boolean) CLAIMED.getAndSet(this, true) : ticket.settled();
        } finally {
            // Were it collected before the monitor has heard, it would count as lost.
            Reference.reachabilityFence(this);
        }
    }

    private void finish(Object result, @Nullable Turn turn) {
        context = null;
        resolveWith(result, turn);
    }

    boolean isClaimed() {
        return claimed || ticket.isSettled();
    }

    void waitersChanged() {
        ticket.waitersChanged();
    }

    @Override
    public TraceStep traceStep() {
        return traceStep;
    }

    @Override
    public @Nullable Supplier<RequestContext> context() {
        return EngineScope.describer(context);
    }

    @Override
    public List<Waiter> waiters() {
        return WaiterSearch.of(this);
    }
}

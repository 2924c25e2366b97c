package io.promisewatch;

import io.promisewatch.monitor.capture.Hop;
import io.promisewatch.monitor.spi.PendingSource;
import io.promisewatch.monitor.trace.RequestContext;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A promise that an outside event settles. Many may try to; the first wins. */
final class Source<T extends @Nullable Object> extends Node<T> implements PendingSource {
    private static final VarHandle CLAIMED = Handles.field(MethodHandles.lookup(), "claimed", boolean.class);

    private Ticket ticket = Ticket.NONE;
    private ContextPropagator.@Nullable Captured context;
    private volatile boolean claimed;

    private Source(Scope scope, Hop hop, ContextPropagator.@Nullable Captured context) {
        super(scope, hop);
        this.context = context;
    }

    static <T extends @Nullable Object> Source<T> open(
            Scope scope, Hop hop, ContextPropagator.@Nullable Captured context) {
        Source<T> source = new Source<>(scope, hop, context);
        source.ticket = scope.recorder.pending(source);
        return source;
    }

    /** Takes an outcome, or a promise to adopt. */
    boolean complete(Object result) {
        if (!claim()) {
            return false;
        }
        finish(result);
        return true;
    }

    boolean fail(Throwable reason, boolean thrownByHandler) {
        if (!claim()) {
            return false;
        }
        finish(failure(reason, thrownByHandler, context));
        return true;
    }

    boolean follow(CompletionStage<?> stage) {
        if (!claim()) {
            return false;
        }
        finish(adoptable(stage, context));
        return true;
    }

    private boolean claim() {
        try {
            // A ticket decides the race by itself, which spares a second atomic write.
            return ticket == Ticket.NONE ? !(boolean) CLAIMED.getAndSet(this, true) : ticket.settled();
        } finally {
            // Were it collected before the monitor has heard, it would count as lost.
            Reference.reachabilityFence(this);
        }
    }

    private void finish(Object result) {
        context = null;
        resolveWith(result, null);
    }

    boolean isClaimed() {
        return claimed || ticket.isSettled();
    }

    void waitersChanged() {
        ticket.waitersChanged();
    }

    @Override
    public Hop hop() {
        return hop;
    }

    @Override
    public @Nullable Supplier<RequestContext> context() {
        return Scope.describer(context);
    }

    @Override
    public List<Waiter> waiters() {
        return WaiterSearch.of(this);
    }
}

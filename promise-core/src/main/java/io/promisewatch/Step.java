package io.promisewatch;

import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.monitor.capture.Hop;
import io.promisewatch.monitor.spi.SchedulerThread;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A promise for the result of a handler, which the scheduler runs when the parent has settled. */
abstract class Step<R extends @Nullable Object> extends Node<R> implements SchedulerThread.Handler {

    // What the handler is called for; other outcomes pass it by.
    static final int VALUES = 1;
    static final int FAILURES = 2;
    static final int OUTCOMES = VALUES | FAILURES;

    /** Failures leave it wrapped, as they leave a dependent {@code CompletableFuture}. */
    static final int JDK = 4;

    /** It ends a chain, so it runs even if the executor refuses: there is nobody left to tell of that. */
    static final int TERMINAL = 8;

    /** Turns the parent's outcome into an outcome, or into a promise to adopt. */
    @FunctionalInterface
    interface Body {
        Object apply(Step<?> step, Object input) throws Throwable;
    }

    private final byte flags;
    private @Nullable Object handler;
    private ContextPropagator.@Nullable Captured context;

    private Step(Scope scope, Hop hop, ContextPropagator.@Nullable Captured context, int flags, Object handler) {
        super(scope, hop);
        this.flags = (byte) flags;
        this.handler = handler;
        this.context = context;
        this.attacher = Turn.threadHash();
    }

    /** Attaches a step. {@code key} is the user's handler, whose class finds the call site. */
    static <R extends @Nullable Object> Step<R> attach(
            Node<?> parent, String operation, @Nullable Object key, int flags, Body body) {
        Hop hop = key == null ? parent.hop : parent.scope.tracer.next(parent.hop, operation, key);
        Step<R> step = of(parent.scope, hop, parent.scope.capture(), flags, body);
        parent.attach(step);
        return step;
    }

    static <R extends @Nullable Object> Step<R> of(
            Scope scope, Hop hop, ContextPropagator.@Nullable Captured context, int flags, Body body) {
        return new General<>(scope, hop, context, flags, body);
    }

    abstract Object apply(Object handler, Object input) throws Throwable;

    /** Runs the handler and settles the promise. The handler may have left another turn in the slot. */
    final void run(Object input, Turn turn, Slot slot) {
        Object target = handler;
        handler = null;
        if (target == null || !takes(input)) {
            context = null;
            settle(passOn(input), turn, 0);
            return;
        }
        turn.running(this);
        hop.started();
        Object result;
        try {
            result = context == null ? apply(target, input) : applyIn(context, target, input);
        } catch (Throwable thrown) {
            result = failure(thrown, true, context);
        }
        Turn current = slot.requireTurn();
        current.running(null);
        context = null;
        resolveWith(result, current);
    }

    @SuppressWarnings("try")
    private Object applyIn(ContextPropagator.Captured captured, Object target, Object input) throws Throwable {
        try (AutoCloseable restored = captured.restore()) {
            return apply(target, input);
        }
    }

    /** Rejects the promise in place of running the handler. Returns false if there is no handler to leave out. */
    final boolean refuse(Throwable refusal, Object input, Turn turn) {
        if (!takes(input) || (flags & TERMINAL) != 0) {
            return false;
        }
        boolean known = input instanceof Failed failed && failed.reason() == refusal;
        Object outcome = known ? passOn(input) : failure(refusal, false, context);
        handler = null;
        context = null;
        settle(outcome, turn, 0);
        return true;
    }

    private boolean takes(Object input) {
        return (flags & (input instanceof Failed ? FAILURES : VALUES)) != 0;
    }

    /** Returns the promise to adopt for a stage that the handler returned. */
    final Node<?> adoptable(@Nullable CompletionStage<?> stage) {
        return adoptable(stage, context);
    }

    /** Starts a failure that does not become this promise's. */
    final Failed aside(Throwable thrown) {
        return scope.failure(thrown, hop, true, context);
    }

    final ContextPropagator.@Nullable Captured captured() {
        return context;
    }

    @Override
    final boolean wrapsFailures() {
        return (flags & JDK) != 0;
    }

    @Override
    public final Hop hop() {
        return hop;
    }

    @Override
    public final @Nullable Supplier<RequestContext> context() {
        return Scope.describer(context);
    }

    private static final class General<R extends @Nullable Object> extends Step<R> {
        General(Scope scope, Hop hop, ContextPropagator.@Nullable Captured context, int flags, Body body) {
            super(scope, hop, context, flags, body);
        }

        @Override
        Object apply(Object handler, Object input) throws Throwable {
            return ((Body) handler).apply(this, input);
        }
    }

    /** The two commonest steps, without the extra object that a body would cost. */
    static final class Transform<R extends @Nullable Object> extends Step<R> {
        private static final int FLAT = 16;

        private Transform(Scope scope, Hop hop, int flags, ThrowingFunction<?, ?> function) {
            super(scope, hop, scope.capture(), flags, function);
        }

        static <R extends @Nullable Object> Step<R> attach(
                Node<?> parent, boolean flat, ThrowingFunction<?, ?> function) {
            Scope scope = parent.scope;
            Hop hop = scope.tracer.next(parent.hop, flat ? "flatMap" : "then", function);
            Step<R> step = new Transform<>(scope, hop, flat ? VALUES | FLAT : VALUES, function);
            parent.attach(step);
            return step;
        }

        @Override
        @SuppressWarnings("unchecked") // then and flatMap have checked the types
        Object apply(Object handler, Object input) throws Throwable {
            Object result = ((ThrowingFunction<Object, ?>) handler).apply(Outcomes.value(input));
            return (super.flags & FLAT) == 0 ? Outcomes.of(result) : adoptable((CompletionStage<?>) result);
        }
    }
}

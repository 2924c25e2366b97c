package io.promisewatch;

import static java.util.Objects.requireNonNull;

import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.internal.schedule.Source;
import io.promisewatch.internal.schedule.Step;
import io.promisewatch.internal.schedule.ThreadState;
import io.promisewatch.internal.schedule.Turn;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A promise for the result of a handler, which the scheduler runs when the parent has settled. */
abstract class StepNode<R extends @Nullable Object> extends Node<R> implements Step {

    // What the handler is called for; other outcomes pass it by.
    static final int VALUES = 1;
    static final int FAILURES = 2;
    static final int OUTCOMES = VALUES | FAILURES;

    /** Failures leave it wrapped, as they leave a dependent {@code CompletableFuture}. */
    static final int JDK = 4;

    /** It ends a chain, so it runs even if the executor refuses: there is nobody left to tell of that. */
    static final int TERMINAL = 8;

    /** Its handler may run beside those that the same thread has attached to the same promise. */
    static final int SIDE_BY_SIDE = 16;

    /** Turns the parent's outcome into an outcome, or into a promise to adopt. */
    @FunctionalInterface
    interface Body {
        Object apply(StepNode<?> step, Object input) throws Throwable;
    }

    /** After so many steps a chain goes through the queue once, which is where a long turn gives way to others. */
    private static final int STRIDE = 32;

    private StepNode(EngineScope scope, TraceStep traceStep) {
        super(scope, traceStep);
        this.attacher = ThreadState.threadMark();
    }

    /** Attaches a step. {@code key} is the user's handler, whose class finds the call site. */
    static <R extends @Nullable Object> StepNode<R> attach(
            Node<?> parent, String operation, @Nullable Object key, int flags, Body body) {
        TraceStep traceStep =
                key == null ? parent.traceStep : parent.scope.tracer.next(parent.traceStep, operation, key);
        StepNode<R> step = of(parent.scope.ofNextStep(), traceStep, parent.scope.capture(), flags, body);
        parent.attach(step);
        return step;
    }

    static <R extends @Nullable Object> StepNode<R> of(
            EngineScope scope,
            TraceStep traceStep,
            ContextPropagator.@Nullable Captured context,
            int flags,
            Body body) {
        return new General<>(scope, traceStep, context, flags, body);
    }

    abstract int flags();

    abstract Object apply(Object input) throws Throwable;

    /** Lets go of the handler and its context. */
    abstract void drop();

    @Override
    public final short attacher() {
        return attacher;
    }

    /** While a result sets off just one more handler and the turn has nothing else to do, it goes on past the queue. */
    @Override
    public final void run(Object firstInput, @Nullable Source parent, Turn firstTurn, ThreadState threadState) {
        begin(firstInput);
        StepNode<?> step = this;
        Node<?> source = (Node<?>) parent;
        Object input = firstInput;
        Turn turn = firstTurn;
        for (int left = STRIDE; ; left--) {
            Object result = step.call(input, turn);
            if (source != null) {
                source.waitersDone(turn, step.attacher);
            }
            turn = threadState.requireTurn();
            turn.putOffInterrupt(threadState);
            StepNode<?> next = left > 0 && turn.isIdle() && !(result instanceof Node)
                    ? step.settleAndTake(result, turn, threadState)
                    : null;
            if (next == null) {
                turn.running(null);
                step.resolveWith(result, turn);
                RejectedOutcome.release(input);
                return;
            }
            if (result != input) {
                RejectedOutcome.hold(result);
                RejectedOutcome.release(input);
            }
            source = step;
            step = next;
            input = result;
        }
    }

    @Override
    public final void runUnshared(Object input, Turn turn, ThreadState threadState) {
        RejectedOutcome.hold(input);
        begin(input);
        Object result = call(input, turn);
        Turn current = threadState.requireTurn();
        current.running(null);
        if (result instanceof Node) {
            resolveWith(result, current);
        } else {
            settleUnshared(result);
        }
        RejectedOutcome.release(input);
    }

    private void begin(Object input) {
        if (takes(input)) {
            traceStep.started();
        }
    }

    /** Returns an outcome, or a pending promise to adopt. */
    private Object call(Object input, Turn turn) {
        Object result;
        if (!takes(input)) {
            result = passOn(input);
        } else {
            turn.running(this);
            try {
                result = apply(input);
            } catch (Throwable thrown) {
                result = failure(thrown, true, captured());
            }
            Object adopted = result instanceof Node<?> inner ? inner.outcome() : null;
            result = adopted == null ? result : passOn(adopted);
        }
        drop();
        return result;
    }

    @Override
    public final boolean refuse(Throwable refusal, Object input, Turn turn) {
        if (!takes(input) || (flags() & TERMINAL) != 0) {
            return false;
        }
        boolean known = input instanceof RejectedOutcome failed && failed.reason() == refusal;
        Object outcome = known ? passOn(input) : failure(refusal, false, captured());
        drop();
        settle(outcome, turn, 0);
        return true;
    }

    private boolean takes(Object input) {
        return (flags() & (input instanceof RejectedOutcome ? FAILURES : VALUES)) != 0;
    }

    /** Returns the promise to adopt for a stage that the handler returned. */
    final Node<?> adoptable(@Nullable CompletionStage<?> stage) {
        return adoptable(stage, captured());
    }

    /** Gives the monitor a failure that does not reject this promise, such as an observer's. */
    final RejectedOutcome aside(Throwable thrown) {
        return scope.failure(thrown, traceStep, true, captured());
    }

    ContextPropagator.@Nullable Captured captured() {
        return null;
    }

    @Override
    final boolean wrapsFailures() {
        return (flags() & JDK) != 0;
    }

    @Override
    public final TraceStep traceStep() {
        return traceStep;
    }

    @Override
    public final @Nullable Supplier<RequestContext> context() {
        return EngineScope.describer(captured());
    }

    private static final class General<R extends @Nullable Object> extends StepNode<R> {
        private final int flags;
        private @Nullable Body body;
        private ContextPropagator.@Nullable Captured context;

        General(
                EngineScope scope,
                TraceStep traceStep,
                ContextPropagator.@Nullable Captured context,
                int flags,
                Body body) {
            super(scope, traceStep);
            this.attacher = (flags & SIDE_BY_SIDE) != 0 ? UNORDERED : attacher;
            this.flags = flags;
            this.body = body;
            this.context = context;
        }

        @Override
        int flags() {
            return flags;
        }

        @Override
        @SuppressWarnings("try")
        Object apply(Object input) throws Throwable {
            try (AutoCloseable restored = context == null ? null : context.restore()) {
                return requireNonNull(body).apply(this, input);
            }
        }

        @Override
        ContextPropagator.@Nullable Captured captured() {
            return context;
        }

        @Override
        void drop() {
            body = null;
            context = null;
        }
    }

    /** The two commonest steps, without the object that a body would cost or a field for a context. */
    static sealed class Transform<R extends @Nullable Object> extends StepNode<R> {
        private @Nullable ThrowingFunction<?, ?> function;

        private Transform(EngineScope scope, TraceStep traceStep, ThrowingFunction<?, ?> function) {
            super(scope, traceStep);
            this.function = function;
        }

        static <R extends @Nullable Object> StepNode<R> attach(
                Node<?> parent, boolean flat, ThrowingFunction<?, ?> function) {
            EngineScope scope = parent.scope;
            String operation = flat ? "flatMap" : "then";
            if (scope.propagates()) {
                Body body = (step, input) -> transform(step, flat, function, input);
                return StepNode.attach(parent, operation, function, VALUES, body);
            }
            TraceStep traceStep = scope.tracer.next(parent.traceStep, operation, function);
            StepNode<R> step = flat
                    ? new FlatTransform<>(scope.ofNextStep(), traceStep, function)
                    : new Transform<>(scope.ofNextStep(), traceStep, function);
            parent.attach(step);
            return step;
        }

        @Override
        final int flags() {
            return VALUES;
        }

        @Override
        final Object apply(Object input) throws Throwable {
            return transform(this, this instanceof FlatTransform, requireNonNull(function), input);
        }

        @Override
        final void drop() {
            function = null;
        }

        @SuppressWarnings("unchecked") // then and flatMap have checked the types
        private static Object transform(StepNode<?> step, boolean flat, ThrowingFunction<?, ?> function, Object input)
                throws Throwable {
            return StepBodies.result(step, flat, ((ThrowingFunction<Object, ?>) function).apply(Outcomes.value(input)));
        }
    }

    private static final class FlatTransform<R extends @Nullable Object> extends Transform<R> {
        FlatTransform(EngineScope scope, TraceStep traceStep, ThrowingFunction<?, ?> function) {
            super(scope, traceStep, function);
        }
    }
}

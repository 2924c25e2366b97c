package io.promisewatch;

import io.promisewatch.function.ThrowingConsumer;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.function.ThrowingPredicate;
import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.schedule.ThreadState;
import io.promisewatch.monitor.internal.capture.TraceStep;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Builds the promises of the flow and interop packages, which cannot see {@link Node} themselves. */
record EngineFlowSupport(
        String operation, EngineScope scope, TraceStep traceStep, ContextPropagator.@Nullable Captured context)
        implements FlowSupport {

    @Override
    public <R extends @Nullable Object> CompletionStage<R> start(Task<R> task) {
        return flatMap(settled(), unused -> task.call());
    }

    @Override
    @SuppressWarnings("try")
    public <R extends @Nullable Object> CompletionStage<R> attempt(Task<R> task) {
        Node<R> node = new Node<>(scope, traceStep);
        traceStep.started();
        Object result;
        try (ThreadState.Binding bound = ThreadState.get().bind(node, null)) {
            result = node.adoptable(task.call(), context);
        } catch (Throwable thrown) {
            result = node.failure(thrown, true, context);
        }
        node.resolveWith(result, null);
        return node;
    }

    @Override
    public <R extends @Nullable Object> CompletionStage<R> create(ThrowingConsumer<Answer<R>> starter) {
        SourceNode<R> source = SourceNode.open(scope, traceStep, context);
        Answer<R> answer = new Answer<>() {
            @Override
            public void resolve(R value) {
                source.complete(Outcomes.of(value));
            }

            @Override
            public void reject(Throwable reason) {
                if (!source.fail(reason, false)) {
                    discard(reason);
                }
            }
        };
        traceStep.started();
        try {
            starter.accept(answer);
        } catch (Throwable thrown) {
            answer.reject(thrown);
        }
        return source;
    }

    @Override
    public <R extends @Nullable Object> CompletionStage<R> async(boolean watched, Task<R> task) {
        SourceNode<R> source =
                AsyncWork.run(scope.engine.asyncExecutor, scope, traceStep, context, () -> node(task.call()));
        return watched ? source : source.longLived();
    }

    @Override
    public <T extends @Nullable Object, R extends @Nullable Object> CompletionStage<R> flatMap(
            CompletionStage<? extends T> stage,
            ThrowingFunction<? super T, ? extends CompletionStage<? extends R>> handler) {
        StepNode<R> step = StepNode.of(
                scope,
                traceStep,
                context,
                StepNode.VALUES,
                (self, input) -> self.adoptable(handler.apply(Outcomes.<T>value(input))));
        node(stage).attach(step);
        return step;
    }

    @Override
    public <T extends @Nullable Object> CompletionStage<T> recover(
            CompletionStage<? extends T> stage,
            ThrowingPredicate<Throwable> matches,
            ThrowingFunction<Throwable, ? extends CompletionStage<? extends T>> handler) {
        StepNode<T> step = StepNode.of(
                scope, traceStep, context, StepNode.FAILURES, StepBodies.recovery(operation, true, matches, handler));
        node(stage).attach(step);
        return step;
    }

    @Override
    public <T extends @Nullable Object> CompletionStage<T> always(CompletionStage<? extends T> stage, Runnable action) {
        StepNode<T> step = StepNode.of(scope, traceStep, null, StepNode.OUTCOMES | StepNode.TERMINAL, (self, input) -> {
            action.run();
            return self.passOn(input);
        });
        node(stage).attach(step);
        return step;
    }

    @Override
    public <T extends @Nullable Object> CompletionStage<T> race(
            CompletionStage<? extends T> first, CompletionStage<? extends T> second) {
        return RaceCombinator.of(
                new CombinatorInputs(operation, scope, traceStep, new Node<?>[] {node(first), node(second)}));
    }

    @Override
    public <T extends @Nullable Object> CompletionStage<T> reject(Throwable reason) {
        traceStep.settled();
        return new Node<>(scope, traceStep, scope.failure(reason, traceStep, false, context));
    }

    @Override
    public void discard(Throwable reason) {
        scope.failure(reason, traceStep, true, context).rejection.discarded(operation);
    }

    @Override
    public Gate gate() {
        return new GateNode(this);
    }

    @Override
    public Gate timer(long nanos) {
        GateNode gate = new GateNode(this);
        gate.timer = scope.engine.schedule(nanos, gate);
        if (gate.timer == null) {
            gate.abort();
        }
        return gate;
    }

    @Override
    public void progress(CompletionStage<?> stage, Object update) {
        ProgressNode.send((Node<?>) stage, update);
    }

    @Override
    public void checkVoid(Object handler, String instead) {
        UnawaitedStages.checkVoid(scope, handler, operation, instead);
    }

    @Override
    public <T extends @Nullable Object> CompletionStage<T> holding(CompletionStage<T> stage, Slots slots, Gate gate) {
        return new DeadlockSearch.SlotHolder<T>(slots, (GateNode) gate).attachedTo(node(stage));
    }

    @Override
    public SlotWatch watch(Slots slots) {
        return new DeadlockWatch(slots, scope.intake);
    }

    private Node<?> settled() {
        return new Node<>(scope, traceStep, Outcomes.NULL);
    }

    /** Brings a stage over to this engine, whose scheduler then runs what is attached to it. */
    private Node<?> node(@Nullable CompletionStage<?> stage) {
        Node<?> node = stage instanceof Node<?> own ? own : settled().adoptable(stage, context);
        return node.scope.engine == scope.engine ? node : RelayNode.attach(node, scope);
    }

    private static final class GateNode extends Node<@Nullable Void> implements Gate, EngineTimerTask {
        private final AtomicBoolean claimed = new AtomicBoolean();
        private final ContextPropagator.@Nullable Captured context;
        private volatile EngineClock.@Nullable Timer timer;

        GateNode(EngineFlowSupport call) {
            super(call.scope, call.traceStep);
            this.context = call.context;
        }

        @Override
        public CompletionStage<@Nullable Void> stage() {
            return this;
        }

        @Override
        public void open() {
            if (!claimed.getAndSet(true)) {
                finish(Outcomes.NULL);
            }
        }

        @Override
        public void fail(Throwable reason) {
            if (!claimed.getAndSet(true)) {
                EngineClock.Timer waiting = timer;
                if (waiting != null) {
                    waiting.cancel();
                }
                finish(failure(reason, false, context));
            }
        }

        /** Passes the running turn on, so that a line of gates that open one another is a loop and no recursion. */
        private void finish(Object outcome) {
            settle(outcome, scope.dispatcher.turnOn(ThreadState.get()), 0);
        }

        @Override
        public void run() {
            open();
        }

        @Override
        public Engine engine() {
            return scope.engine;
        }

        @Override
        public void abort() {
            fail(LibraryExceptions.engineClosed());
        }
    }
}

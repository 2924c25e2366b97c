package io.promisewatch;

import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.FutureAgent;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Takes on the outcome of a stage that is not ours, and so may call back twice, at once, or throw. */
final class ForeignStages {
    private ForeignStages() {}

    static boolean hasValue(CompletionStage<?> stage) {
        // A subclass need not support these methods.
        return stage.getClass() == CompletableFuture.class
                && stage instanceof CompletableFuture<?> future
                && future.isDone()
                && !future.isCompletedExceptionally();
    }

    /** Begins a chain of promises, whose trace goes on from the stage's if the agent knows that. */
    static <T extends @Nullable Object> Node<T> when(Node<?> origin, CompletionStage<T> stage) {
        EngineScope scope = origin.scope.unbound;
        TraceStep before = FutureAgent.current().traceStepOf(stage);
        if (!hasValue(stage)) {
            // A library's failure has no application frame, so this line may be the only one that the trace will have.
            TraceStep traceStep = scope.tracer.nextWalked(before != null ? before : origin.traceStep, "when");
            return follow(stage, scope, traceStep, scope.capture());
        }
        return before != null
                ? follow(stage, scope, before, null)
                : new FulfilledNode<>(origin, stage.toCompletableFuture().join());
    }

    static <T extends @Nullable Object> Node<T> follow(
            CompletionStage<? extends T> stage,
            EngineScope scope,
            TraceStep traceStep,
            ContextPropagator.@Nullable Captured context) {
        if (hasValue(stage)) {
            return new Node<>(scope, traceStep, Outcomes.of(((CompletableFuture<?>) stage).join()));
        }
        SourceNode<T> source = SourceNode.open(scope, traceStep, context);
        boolean watched = FutureAgent.current().handOver(stage);
        try {
            // Not whenComplete, whose result would fail too and look like a failure that nobody handled.
            stage.handle((value, thrown) -> thrown == null
                    ? source.complete(Outcomes.of(value))
                    : fail(source, RejectedOutcome.unwrap(thrown), watched));
        } catch (Throwable thrown) {
            source.fail(thrown, false);
        }
        return source;
    }

    private static boolean fail(SourceNode<?> source, Throwable reason, boolean fromFuture) {
        boolean first = source.fail(reason, false);
        if (first && fromFuture && source.outcome() instanceof RejectedOutcome failed) {
            failed.rejection.fromFuture();
        }
        return first;
    }
}

package io.promisewatch;

import io.promisewatch.monitor.capture.Hop;
import io.promisewatch.monitor.spi.FutureAgent;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Takes on the outcome of a stage that is not ours, and so may call back twice, at once, or throw. */
final class Foreign {
    private Foreign() {}

    static boolean hasValue(CompletionStage<?> stage) {
        // A subclass need not support these methods.
        return stage.getClass() == CompletableFuture.class
                && stage instanceof CompletableFuture<?> future
                && future.isDone()
                && !future.isCompletedExceptionally();
    }

    /** Begins a chain of promises, whose trace goes on from the stage's if the agent knows that. */
    static <T extends @Nullable Object> Node<T> when(Node<?> origin, CompletionStage<T> stage) {
        Scope scope = origin.scope.unbound;
        Hop before = FutureAgent.current().hopOf(stage);
        if (!hasValue(stage)) {
            // A library's failure has no application frame, so this line may be the only one that the trace will have.
            Hop hop = scope.tracer.nextWalked(before != null ? before : origin.hop, "when");
            return follow(stage, scope, hop, scope.capture());
        }
        return before != null
                ? follow(stage, scope, before, null)
                : new Fulfilled<>(origin, stage.toCompletableFuture().join());
    }

    static <T extends @Nullable Object> Node<T> follow(
            CompletionStage<? extends T> stage, Scope scope, Hop hop, ContextPropagator.@Nullable Captured context) {
        if (hasValue(stage)) {
            return new Node<>(scope, hop, Outcomes.of(((CompletableFuture<?>) stage).join()));
        }
        Source<T> source = Source.open(scope, hop, context);
        boolean watched = FutureAgent.current().handOver(stage);
        try {
            // Not whenComplete, whose result would fail too and look like a failure that nobody handled.
            stage.handle((value, thrown) -> thrown == null
                    ? source.complete(Outcomes.of(value))
                    : fail(source, Failed.unwrap(thrown), watched));
        } catch (Throwable thrown) {
            source.fail(thrown, false);
        }
        return source;
    }

    private static boolean fail(Source<?> source, Throwable reason, boolean fromFuture) {
        boolean first = source.fail(reason, false);
        if (first && fromFuture && source.outcome() instanceof Failed failed) {
            failed.record.fromFuture();
        }
        return first;
    }
}

package io.promisewatch;

import io.promisewatch.monitor.capture.Hop;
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

    static <T extends @Nullable Object> Node<T> follow(
            CompletionStage<? extends T> stage, Scope scope, Hop hop, ContextPropagator.@Nullable Captured context) {
        if (hasValue(stage)) {
            return new Node<>(scope, hop, Outcomes.of(((CompletableFuture<?>) stage).join()));
        }
        Source<T> source = Source.open(scope, hop, context);
        try {
            // Not whenComplete, whose result would fail too and look like a failure that nobody handled.
            stage.handle((value, thrown) ->
                    thrown == null ? source.complete(Outcomes.of(value)) : source.fail(Failed.unwrap(thrown), false));
        } catch (Throwable thrown) {
            source.fail(thrown, false);
        }
        return source;
    }
}

package io.promisewatch;

import static java.util.Objects.requireNonNull;

import io.promisewatch.function.ThrowingConsumer;
import io.promisewatch.function.ThrowingRunnable;
import io.promisewatch.monitor.capture.Hop;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Makes the promises that begin a chain. Each takes its engine and the start of its trace from an origin. */
final class Factories {
    private Factories() {}

    static <T extends @Nullable Object> Node<T> reject(Node<?> origin, Throwable reason) {
        requireNonNull(reason, "reason is null");
        Scope scope = origin.scope.unbound;
        Hop hop = scope.tracer.next(origin.hop, "reject");
        hop.settled();
        return new Node<>(scope, hop, scope.failure(reason, hop, false, scope.capture()));
    }

    static <T extends @Nullable Object> Deferred<T> defer(Node<?> origin) {
        Scope scope = origin.scope.unbound;
        return new Deferred<>(Source.open(scope, scope.tracer.next(origin.hop, "defer"), scope.capture()));
    }

    static <T extends @Nullable Object> Node<T> create(Node<?> origin, ThrowingConsumer<? super Resolver<T>> starter) {
        requireNonNull(starter, "starter is null");
        Scope scope = origin.scope.unbound;
        ContextPropagator.Captured context = scope.capture();
        Source<T> source = Source.open(scope, scope.tracer.next(origin.hop, "create", starter), context);
        source.hop.started();
        try {
            starter.accept(new Resolver<>(source));
        } catch (Throwable thrown) {
            if (!source.fail(thrown, true)) {
                source.failure(thrown, true, context).record.discarded("create");
            }
        }
        return source;
    }

    static <T extends @Nullable Object> Node<T> attempt(Node<?> origin, boolean flat, Callable<?> task) {
        requireNonNull(task, "task is null");
        Scope scope = origin.scope.unbound;
        Node<T> node = new Node<>(scope, scope.tracer.next(origin.hop, flat ? "flatAttempt" : "attempt", task));
        node.hop.started();
        Object result;
        try {
            Object value = task.call();
            result = flat ? node.adoptable((CompletionStage<?>) value, scope.capture()) : Outcomes.of(value);
        } catch (Throwable thrown) {
            result = node.failure(thrown, true, scope.capture());
        }
        node.resolveWith(result, null);
        return node;
    }

    static <T extends @Nullable Object> Node<T> async(Node<?> origin, Callable<? extends T> task) {
        return offload(origin, "async", task, () -> Outcomes.of(task.call()));
    }

    static Node<@Nullable Void> runAsync(Node<?> origin, ThrowingRunnable task) {
        return offload(origin, "runAsync", task, () -> {
            task.run();
            return Outcomes.NULL;
        });
    }

    private static <T extends @Nullable Object> Node<T> offload(
            Node<?> origin, String operation, Object task, Offload.Work work) {
        Scope scope = origin.scope.unbound;
        Hop hop = scope.tracer.next(origin.hop, operation, requireNonNull(task, "task is null"));
        return Offload.run(scope.engine.asyncExecutor, scope, hop, scope.capture(), work);
    }
}

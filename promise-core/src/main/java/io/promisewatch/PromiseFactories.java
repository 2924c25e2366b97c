package io.promisewatch;

import static java.util.Objects.requireNonNull;

import io.promisewatch.function.ThrowingConsumer;
import io.promisewatch.function.ThrowingRunnable;
import io.promisewatch.monitor.internal.capture.TraceStep;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Makes the promises that begin a chain. Each takes its engine and the start of its trace from an origin. */
final class PromiseFactories {
    private PromiseFactories() {}

    static <T extends @Nullable Object> Node<T> reject(Node<?> origin, Throwable reason) {
        requireNonNull(reason, "reason is null");
        EngineScope scope = origin.scope.unbound;
        TraceStep traceStep = scope.tracer.nextDroppable(origin.traceStep, "reject");
        traceStep.settled();
        return new Node<>(scope, traceStep, scope.failure(reason, traceStep, false, scope.capture()));
    }

    static <T extends @Nullable Object> Deferred<T> defer(Node<?> origin) {
        EngineScope scope = origin.scope.unbound;
        return new Deferred<>(SourceNode.open(scope, scope.tracer.next(origin.traceStep, "defer"), scope.capture()));
    }

    static <T extends @Nullable Object> Node<T> create(Node<?> origin, ThrowingConsumer<? super Resolver<T>> starter) {
        requireNonNull(starter, "starter is null");
        EngineScope scope = origin.scope.unbound;
        ContextPropagator.Captured context = scope.capture();
        SourceNode<T> source = SourceNode.open(scope, scope.tracer.next(origin.traceStep, "create", starter), context);
        source.traceStep.started();
        try {
            starter.accept(new Resolver<>(source));
        } catch (Throwable thrown) {
            if (!source.fail(thrown, true)) {
                source.failure(thrown, true, context).rejection.discarded("create");
            }
        }
        return source;
    }

    static <T extends @Nullable Object> Node<T> attempt(Node<?> origin, boolean flat, Callable<?> task) {
        requireNonNull(task, "task is null");
        EngineScope scope = origin.scope.unbound;
        Node<T> node = new Node<>(scope, scope.tracer.next(origin.traceStep, flat ? "flatAttempt" : "attempt", task));
        node.traceStep.started();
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

    static <T extends @Nullable Object> Node<T> async(
            Node<?> origin, Callable<? extends T> task, @Nullable Executor executor) {
        return offload(origin, "async", task, executor, () -> Outcomes.of(task.call()));
    }

    static Node<@Nullable Void> runAsync(Node<?> origin, ThrowingRunnable task, @Nullable Executor executor) {
        return offload(origin, "runAsync", task, executor, () -> {
            task.run();
            return Outcomes.NULL;
        });
    }

    /** Without an executor it runs on the engine's. */
    private static <T extends @Nullable Object> Node<T> offload(
            Node<?> origin, String operation, Object task, @Nullable Executor executor, AsyncWork.Work work) {
        EngineScope scope = origin.scope.unbound;
        TraceStep traceStep = scope.tracer.next(origin.traceStep, operation, requireNonNull(task, "task is null"));
        return AsyncWork.run(
                executor != null ? executor : scope.engine.asyncExecutor, scope, traceStep, scope.capture(), work);
    }
}

package org.apache.ledger;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** Stands for a library, which its package makes it in the agent's eyes. */
public final class Library {
    private static final CompletableFuture<String> CONSTANT = CompletableFuture.completedFuture("constant");

    private Library() {}

    public static CompletableFuture<String> constant() {
        return CONSTANT;
    }

    /** Returns a future with a callback of the library's own on it. */
    public static CompletableFuture<String> withBookkeeping() {
        CompletableFuture<String> future = new CompletableFuture<>();
        future.whenComplete((value, thrown) -> {});
        return future;
    }

    public static <T> CompletableFuture<T> decorate(CompletableFuture<T> future) {
        return future.whenComplete((value, thrown) -> {});
    }

    public static <T> List<CompletableFuture<T>> branches(CompletableFuture<T> future) {
        CompletableFuture<T> stem = decorate(future);
        return List.of(decorate(stem), decorateTwice(stem));
    }

    public static <T> CompletableFuture<T> decorateTwice(CompletableFuture<T> future) {
        return decorate(decorate(future));
    }

    public static <T> CompletableFuture<T> async(Supplier<T> task, Executor executor) {
        return CompletableFuture.supplyAsync(task, executor);
    }

    /** Gives up on the future at once, and then waits for one that never completes. */
    public static <T> CompletableFuture<T> withHangingFallback(CompletableFuture<T> future) {
        CompletableFuture<T> attempt = decorate(future);
        CompletableFuture<T> result = attempt.exceptionallyCompose(thrown -> new CompletableFuture<>());
        attempt.completeExceptionally(new TimeoutException());
        return result;
    }

    public static void cacheRecovered(CompletableFuture<String> future, List<Object> cache) {
        cache.add(future.exceptionally(thrown -> "none"));
    }

    public static void consume(CompletionStage<?> stage) {
        stage.handle((value, thrown) -> null);
    }

    public static void consumeAll(CompletableFuture<?>... futures) {
        consume(CompletableFuture.allOf(futures));
    }

    public static void dropFailure(String message) {
        CompletableFuture.failedFuture(new IllegalStateException(message)).thenRun(() -> {});
    }

    /** Returns a future that mirrors the outcome of another, and leaves every question to that one. */
    public static <T> CompletableFuture<T> wrap(CompletableFuture<T> target) {
        CompletableFuture<T> wrapper = new CompletableFuture<>() {
            @Override
            public T join() {
                return target.join();
            }

            @Override
            public <U> CompletableFuture<U> handle(BiFunction<? super T, Throwable, ? extends U> handler) {
                return target.handle(handler);
            }
        };
        target.whenComplete((value, thrown) -> wrapper.completeExceptionally(thrown));
        return wrapper;
    }

    /** Returns a failed future under a type that says nothing of it. */
    public static Object hidden(Throwable reason) {
        return CompletableFuture.failedFuture(reason);
    }

    /** Stands for a timing aspect, which attaches a callback and gives the same future back. */
    public static <T> Supplier<CompletableFuture<T>> timed(Supplier<CompletableFuture<T>> call) {
        return () -> {
            CompletableFuture<T> future = call.get();
            future.whenComplete((value, thrown) -> {});
            return future;
        };
    }

    /** Adds a record to one of Kafka's batches, as its producer does when it has a broker. */
    public static Future<?> send(org.apache.kafka.clients.producer.internals.ProducerBatch batch) {
        return batch.tryAppend(
                0, null, new byte[1], org.apache.kafka.common.record.internal.Record.EMPTY_HEADERS, null, 0);
    }

    public static void submit(ExecutorService pool, Runnable task) {
        pool.submit(task);
    }
}

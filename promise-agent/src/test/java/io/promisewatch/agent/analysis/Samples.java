package io.promisewatch.agent.analysis;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The code that {@link ClassAnalysisTest} reads. It never runs. */
abstract class Samples {
    CompletableFuture<String> signal = new CompletableFuture<>();
    CompletableFuture<String> kept;
    CompletableFuture<String> awaited;

    abstract CompletableFuture<String> load();

    abstract ForkJoinTask<String> task();

    abstract CompletableFuture<String> send(String text);

    void drops() {
        load();
    }

    void dropsAfterANullCheckAndATimeout() {
        Objects.requireNonNull(load()).orTimeout(1, TimeUnit.SECONDS);
    }

    Consumer<String> dropsInAReference() {
        return this::send;
    }

    void onlyStarts(ForkJoinPool pool) {
        pool.execute(task());
    }

    Object returnsFromABranch(boolean wanted) {
        CompletableFuture<String> future = wanted ? load() : null;
        return future;
    }

    String joins() {
        return load().join();
    }

    void goesOn() {
        load().thenApply(String::strip);
    }

    void recovers() {
        load().exceptionally(thrown -> "");
    }

    void cancels() {
        load().cancel(true);
    }

    boolean looks() {
        return load().isDone();
    }

    void collects(List<Object> all) {
        all.add(load());
    }

    void caches(Map<String, Object> cache) {
        cache.put("key", load());
    }

    Runnable captures() {
        CompletableFuture<String> future = load();
        return () -> future.complete("");
    }

    void keeps() {
        kept = load();
    }

    void keepsForAnotherMethod() {
        awaited = load();
    }

    String readsWhatWasKept() {
        return awaited.join();
    }

    void renews() {
        signal = new CompletableFuture<>();
    }

    Object hasAValue() {
        return CompletableFuture.completedFuture("");
    }
}

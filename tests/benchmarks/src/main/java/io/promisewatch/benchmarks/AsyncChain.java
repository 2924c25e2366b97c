package io.promisewatch.benchmarks;

import io.promisewatch.Promise;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The commonest use: one task, three steps and a wait, with default settings. */
@State(Scope.Thread)
public class AsyncChain {
    private final ExecutorService cached = Executors.newCachedThreadPool();

    @TearDown
    public void stop() {
        cached.shutdown();
    }

    @Benchmark
    public Integer promise() throws Exception {
        return Promise.async(() -> 1)
                .then(n -> n + 1)
                .then(n -> n + 2)
                .then(n -> n + 3)
                .await();
    }

    @Benchmark
    public Integer future() {
        return CompletableFuture.supplyAsync(() -> 1, cached)
                .thenApply(n -> n + 1)
                .thenApply(n -> n + 2)
                .thenApply(n -> n + 3)
                .join();
    }
}

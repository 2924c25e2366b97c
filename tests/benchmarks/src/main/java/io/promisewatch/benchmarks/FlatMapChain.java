package io.promisewatch.benchmarks;

import static io.promisewatch.Promise.resolve;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Like {@link PendingChain}, with handlers that return settled stages. */
@State(Scope.Thread)
public class FlatMapChain {
    Integer input = 1;

    @Benchmark
    public Integer promise(Engines.Direct engine) throws Exception {
        Deferred<Integer> start = Promise.defer();
        Promise<Integer> end = start.promise()
                .flatMap(n -> resolve(n + 1))
                .flatMap(n -> resolve(n + 2))
                .flatMap(n -> resolve(n + 3))
                .flatMap(n -> resolve(n + 4))
                .flatMap(n -> resolve(n + 5))
                .flatMap(n -> resolve(n + 6))
                .flatMap(n -> resolve(n + 7))
                .flatMap(n -> resolve(n + 8))
                .flatMap(n -> resolve(n + 9))
                .flatMap(n -> resolve(n + 10));
        start.resolve(input);
        return end.await();
    }

    @Benchmark
    public Integer future() {
        CompletableFuture<Integer> start = new CompletableFuture<>();
        CompletableFuture<Integer> end = start.thenCompose(n -> completedFuture(n + 1))
                .thenCompose(n -> completedFuture(n + 2))
                .thenCompose(n -> completedFuture(n + 3))
                .thenCompose(n -> completedFuture(n + 4))
                .thenCompose(n -> completedFuture(n + 5))
                .thenCompose(n -> completedFuture(n + 6))
                .thenCompose(n -> completedFuture(n + 7))
                .thenCompose(n -> completedFuture(n + 8))
                .thenCompose(n -> completedFuture(n + 9))
                .thenCompose(n -> completedFuture(n + 10));
        start.complete(input);
        return end.join();
    }
}

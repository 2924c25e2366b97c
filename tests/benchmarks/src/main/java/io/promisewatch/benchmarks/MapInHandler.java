package io.promisewatch.benchmarks;

import io.promisewatch.Engine;
import io.promisewatch.Promises;
import io.promisewatch.Scheduler;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A handler maps many values on a one-thread {@code ForkJoinPool}. Ten times the size should take ten times as long. */
@State(Scope.Thread)
public class MapInHandler {
    private final ForkJoinPool pool = new ForkJoinPool(1);
    private final Engine engine = Engine.builder().scheduler(Scheduler.of(pool)).build();

    @Param({"2000", "20000"})
    public int size;

    @Benchmark
    public List<Integer> promise() throws Exception {
        return engine.resolve(Collections.nCopies(size, 1))
                .flatMap(ones -> Promises.mapEach(ones, n -> n + 1))
                .await();
    }

    @Benchmark
    public List<Integer> future() {
        return CompletableFuture.completedFuture(Collections.nCopies(size, 1))
                .thenComposeAsync(
                        ones -> {
                            List<CompletableFuture<Integer>> items = ones.stream()
                                    .map(n -> CompletableFuture.supplyAsync(() -> n + 1, pool))
                                    .toList();
                            return CompletableFuture.allOf(items.toArray(CompletableFuture<?>[]::new))
                                    .thenApply(done -> items.stream()
                                            .map(CompletableFuture::join)
                                            .toList());
                        },
                        pool)
                .join();
    }
}

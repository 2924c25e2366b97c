package io.promisewatch.benchmarks;

import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;

/** 100 chains of a short task and a step that blocks for 200 ms. Each run has new pools, so their growth is measured too. */
public class BlockingChains {
    private static final int CHAINS = 100;

    @Benchmark
    public List<Integer> promise() throws Exception {
        try (Engine engine = Engine.builder().build()) {
            return start(engine).await();
        }
    }

    /** The worst case for us: every step is attached too late to run on its task's thread. */
    @Benchmark
    public List<Integer> promiseOnSettled() throws Exception {
        try (Engine engine = Engine.builder().build()) {
            return Promises.all(IntStream.range(0, CHAINS)
                            .mapToObj(i -> engine.resolve(i).then(BlockingChains::slowCall))
                            .toList())
                    .await();
        }
    }

    @Benchmark
    public void future() {
        ExecutorService cached = Executors.newCachedThreadPool();
        start(cached).join();
        cached.shutdown();
    }

    static Promise<List<Integer>> start(Engine engine) {
        return Promises.all(IntStream.range(0, CHAINS)
                .mapToObj(i -> engine.async(() -> i).then(BlockingChains::slowCall))
                .toList());
    }

    /** Each step is attached before its task starts. Otherwise the caller might run it, and the peer would be slower. */
    static CompletableFuture<Void> start(ExecutorService cached) {
        return CompletableFuture.allOf(IntStream.range(0, CHAINS)
                .mapToObj(i -> {
                    CompletableFuture<Integer> task = new CompletableFuture<>();
                    CompletableFuture<Integer> end = task.thenApply(BlockingChains::slowCall);
                    var unused = task.completeAsync(() -> i, cached);
                    return end;
                })
                .toArray(CompletableFuture<?>[]::new));
    }

    private static Integer slowCall(Integer value) {
        try {
            Thread.sleep(200);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return value;
    }
}

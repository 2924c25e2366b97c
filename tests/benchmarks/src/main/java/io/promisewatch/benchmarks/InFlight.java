package io.promisewatch.benchmarks;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Builds 1,000 pending chains of ten steps, completes their sources, and waits until a pool has run them all. */
@State(Scope.Thread)
public class InFlight {
    private static final int CHAINS = 1_000;

    private final ForkJoinPool pool = new ForkJoinPool(Engines.POOL_SIZE);

    @Benchmark
    public int promise(Engines.Pool engine) throws Exception {
        return promises();
    }

    @Benchmark
    public int monitorOff(Engines.PoolUnmonitored engine) throws Exception {
        return promises();
    }

    private static int promises() throws Exception {
        List<Deferred<Integer>> starts = new ArrayList<>(CHAINS);
        List<Promise<Integer>> ends = new ArrayList<>(CHAINS);
        for (int i = 0; i < CHAINS; i++) {
            starts.add(Promise.defer());
            ends.add(Chains.ten(starts.get(i).promise()));
        }
        starts.forEach(start -> start.resolve(1));
        int sum = 0;
        for (int i = CHAINS - 1; i >= 0; i--) {
            sum += ends.get(i).await();
        }
        return sum;
    }

    @Benchmark
    public int future() {
        List<CompletableFuture<Integer>> starts = new ArrayList<>(CHAINS);
        List<CompletableFuture<Integer>> ends = new ArrayList<>(CHAINS);
        for (int i = 0; i < CHAINS; i++) {
            starts.add(new CompletableFuture<>());
            ends.add(starts.get(i)
                    .thenApplyAsync(n -> n + 1, pool)
                    .thenApplyAsync(n -> n + 2, pool)
                    .thenApplyAsync(n -> n + 3, pool)
                    .thenApplyAsync(n -> n + 4, pool)
                    .thenApplyAsync(n -> n + 5, pool)
                    .thenApplyAsync(n -> n + 6, pool)
                    .thenApplyAsync(n -> n + 7, pool)
                    .thenApplyAsync(n -> n + 8, pool)
                    .thenApplyAsync(n -> n + 9, pool)
                    .thenApplyAsync(n -> n + 10, pool));
        }
        starts.forEach(start -> start.complete(1));
        int sum = 0;
        for (int i = CHAINS - 1; i >= 0; i--) {
            sum += ends.get(i).join();
        }
        return sum;
    }
}

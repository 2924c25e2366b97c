package io.promisewatch.benchmarks;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Threads;

/** Two threads each set a timeout on a pending source, and complete that. */
@Threads(2)
public class UnneededTimeout {
    private static final Duration LIMIT = Duration.ofSeconds(10);

    @Benchmark
    public Integer promise(Engines.Direct engine) throws Exception {
        Deferred<Integer> start = Promise.defer();
        Promise<Integer> end = start.promise().timeout(LIMIT);
        start.resolve(1);
        return end.await();
    }

    @Benchmark
    public Integer future() {
        CompletableFuture<Integer> start = new CompletableFuture<>();
        CompletableFuture<Integer> end = start.orTimeout(10, TimeUnit.SECONDS);
        start.complete(1);
        return end.join();
    }
}

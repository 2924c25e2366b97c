package io.promisewatch.benchmarks;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jmh.annotations.Benchmark;

/** A new exception goes through ten steps and is handled. */
public class HandledFailure {
    @Benchmark
    public Integer promise(Engines.Direct engine) throws Exception {
        return fail();
    }

    @Benchmark
    public Integer monitorOff(Engines.DirectUnmonitored engine) throws Exception {
        return fail();
    }

    private static Integer fail() throws Exception {
        Deferred<Integer> start = Promise.defer();
        Promise<Integer> end = Chains.ten(start.promise()).otherwise(reason -> -1);
        start.reject(new IllegalStateException("declined"));
        return end.await();
    }

    @Benchmark
    public Integer future() {
        CompletableFuture<Integer> start = new CompletableFuture<>();
        CompletableFuture<Integer> end = Chains.ten(start).exceptionally(thrown -> -1);
        start.completeExceptionally(new IllegalStateException("declined"));
        return end.join();
    }
}

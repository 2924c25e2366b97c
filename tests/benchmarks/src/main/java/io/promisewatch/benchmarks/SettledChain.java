package io.promisewatch.benchmarks;

import io.promisewatch.Promise;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Ten steps on a source that has its value already. */
@State(Scope.Thread)
public class SettledChain {
    Integer input = 1;

    @Benchmark
    public Integer promise(Engines.Direct engine) throws Exception {
        return Chains.ten(Promise.resolve(input)).await();
    }

    @Benchmark
    public Integer future() {
        return Chains.ten(CompletableFuture.completedFuture(input)).join();
    }
}

package io.promisewatch.benchmarks;

import io.promisewatch.Promise;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** Ten steps on a source that has its value already. Every stage escapes, or the JIT would fold the peer's chain away. */
@State(Scope.Thread)
public class SettledChain {
    private static final int STEPS = 10;

    Integer input = 1;

    @Benchmark
    public Integer promise(Engines.Direct engine, Blackhole sink) throws Exception {
        Promise<Integer> stage = Promise.resolve(input);
        for (int i = 0; i < STEPS; i++) {
            sink.consume(stage);
            stage = stage.then(n -> n + 1);
        }
        sink.consume(stage);
        return stage.await();
    }

    @Benchmark
    public Integer future(Blackhole sink) {
        CompletableFuture<Integer> stage = CompletableFuture.completedFuture(input);
        for (int i = 0; i < STEPS; i++) {
            sink.consume(stage);
            stage = stage.thenApply(n -> n + 1);
        }
        sink.consume(stage);
        return stage.join();
    }
}

package io.promisewatch.benchmarks;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** {@code submit} and {@code get} of an empty task, with and without the agent. */
@State(Scope.Thread)
public class AgentSubmit {
    private final ExecutorService pool = Executors.newFixedThreadPool(1);

    @Benchmark
    @Fork(jvmArgsAppend = AgentChain.AGENT)
    public Integer agent() throws ExecutionException, InterruptedException {
        return future();
    }

    @Benchmark
    public Integer future() throws ExecutionException, InterruptedException {
        return pool.submit(() -> 1).get();
    }

    @TearDown
    public void stop() {
        pool.shutdown();
    }
}

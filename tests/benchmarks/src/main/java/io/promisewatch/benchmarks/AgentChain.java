package io.promisewatch.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The {@link PendingChain} of plain futures, with and without the agent. */
@State(Scope.Thread)
public class AgentChain {
    static final String AGENT = "-javaagent:promise-agent/target/promise-agent.jar";

    Integer input = 1;

    @Benchmark
    @Fork(jvmArgsAppend = AGENT)
    public Integer agent() {
        return Chains.pendingFuture(input);
    }

    @Benchmark
    public Integer future() {
        return Chains.pendingFuture(input);
    }
}

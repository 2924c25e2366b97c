package io.promisewatch.benchmarks;

import io.promisewatch.monitor.internal.intake.AgentPresence;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The {@link PendingChain} of plain futures, with the agent, with an agent that has attached itself, and without. */
@State(Scope.Thread)
public class AgentChain {
    static final String JAR = "promise-agent/target/promise-agent.jar";
    static final String AGENT = "-javaagent:" + JAR;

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

    @Benchmark
    public Integer attachedLate(Attached agent) {
        return Chains.pendingFuture(input);
    }

    /** Attaches the agent as the starter does. */
    @State(Scope.Benchmark)
    public static class Attached {
        @Setup
        public void attach() throws IOException {
            AgentPresence.attach(
                    new URLClassLoader(new URL[] {Path.of(JAR).toUri().toURL()}), System::getProperty);
            if (!AgentPresence.status().on()) {
                throw new IllegalStateException(AgentPresence.status().cause());
            }
        }
    }
}

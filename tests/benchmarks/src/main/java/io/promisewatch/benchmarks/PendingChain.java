package io.promisewatch.benchmarks;

import static com.google.common.util.concurrent.MoreExecutors.directExecutor;

import com.google.common.util.concurrent.FluentFuture;
import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.SettableFuture;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Sinks;

/** Builds ten synchronous steps on a pending source, completes it and reads the result. */
@State(Scope.Thread)
public class PendingChain {
    Integer input = 1;
    private Integer result = 0;

    @SuppressWarnings("NullAway.Init") // set by the subscription
    private UniEmitter<? super Integer> emitter;

    /** Reactor's own long traces. */
    @State(Scope.Benchmark)
    public static class OperatorDebug {
        @Setup
        public void turnOn() {
            Hooks.onOperatorDebug();
        }
    }

    @Benchmark
    public Integer promise(Engines.Direct engine) throws Exception {
        return Chains.pendingPromise(input);
    }

    @Benchmark
    public Integer monitorOff(Engines.DirectUnmonitored engine) throws Exception {
        return Chains.pendingPromise(input);
    }

    @Benchmark
    public Integer future() {
        return Chains.pendingFuture(input);
    }

    @Benchmark
    public @Nullable Integer guava() throws Exception {
        SettableFuture<Integer> start = SettableFuture.create();
        FluentFuture<Integer> end = FluentFuture.from(start)
                .transform(n -> n + 1, directExecutor())
                .transform(n -> n + 2, directExecutor())
                .transform(n -> n + 3, directExecutor())
                .transform(n -> n + 4, directExecutor())
                .transform(n -> n + 5, directExecutor())
                .transform(n -> n + 6, directExecutor())
                .transform(n -> n + 7, directExecutor())
                .transform(n -> n + 8, directExecutor())
                .transform(n -> n + 9, directExecutor())
                .transform(n -> n + 10, directExecutor());
        start.set(input);
        return Futures.getDone(end);
    }

    @Benchmark
    public Integer vertx() {
        io.vertx.core.Promise<Integer> start = io.vertx.core.Promise.promise();
        io.vertx.core.Future<Integer> end = start.future()
                .map(n -> n + 1)
                .map(n -> n + 2)
                .map(n -> n + 3)
                .map(n -> n + 4)
                .map(n -> n + 5)
                .map(n -> n + 6)
                .map(n -> n + 7)
                .map(n -> n + 8)
                .map(n -> n + 9)
                .map(n -> n + 10);
        start.complete(input);
        return end.result();
    }

    @Benchmark
    public Integer reactor() {
        Sinks.One<Integer> start = Sinks.one();
        start.asMono()
                .map(n -> n + 1)
                .map(n -> n + 2)
                .map(n -> n + 3)
                .map(n -> n + 4)
                .map(n -> n + 5)
                .map(n -> n + 6)
                .map(n -> n + 7)
                .map(n -> n + 8)
                .map(n -> n + 9)
                .map(n -> n + 10)
                .subscribe(value -> result = value);
        start.tryEmitValue(input).orThrow();
        return result;
    }

    @Benchmark
    public Integer reactorDebug(OperatorDebug debug) {
        return reactor();
    }

    @Benchmark
    public Integer mutiny() {
        Uni.createFrom()
                .<Integer>emitter(given -> emitter = given)
                .map(n -> n + 1)
                .map(n -> n + 2)
                .map(n -> n + 3)
                .map(n -> n + 4)
                .map(n -> n + 5)
                .map(n -> n + 6)
                .map(n -> n + 7)
                .map(n -> n + 8)
                .map(n -> n + 9)
                .map(n -> n + 10)
                .subscribe()
                .with(value -> result = value);
        emitter.complete(input);
        return result;
    }
}

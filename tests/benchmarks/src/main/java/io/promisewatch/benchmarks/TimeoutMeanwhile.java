package io.promisewatch.benchmarks;

import io.promisewatch.Engine;
import io.promisewatch.Promise;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The time until a timeout of 100 ms has given its fallback, while {@link BlockingChains} run. */
public class TimeoutMeanwhile {
    private static final Duration LIMIT = Duration.ofMillis(100);

    /** A new engine that is busy with the chains. */
    @State(Scope.Thread)
    public static class BusyEngine {
        Engine engine = Engine.getDefault();
        private Promise<?> chains = Promise.resolve();

        @Setup(Level.Invocation)
        public void start() {
            engine = Engine.builder().build();
            chains = BlockingChains.start(engine);
        }

        @TearDown(Level.Invocation)
        public void finish() throws Exception {
            chains.await();
            engine.close();
        }
    }

    /** A new cached pool that is busy with the chains. */
    @State(Scope.Thread)
    public static class BusyPool {
        private Runnable finish = () -> {};

        @Setup(Level.Invocation)
        public void start() {
            ExecutorService cached = Executors.newCachedThreadPool();
            CompletableFuture<Void> chains = BlockingChains.start(cached);
            finish = () -> {
                chains.join();
                cached.shutdown();
            };
        }

        @TearDown(Level.Invocation)
        public void finish() {
            finish.run();
        }
    }

    @Benchmark
    public Integer promise(BusyEngine busy) throws Exception {
        return busy.engine.<Integer>defer().promise().timeout(LIMIT).orElse(0).await();
    }

    @Benchmark
    public Integer future(BusyPool busy) {
        return new CompletableFuture<Integer>()
                .completeOnTimeout(0, LIMIT.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }
}

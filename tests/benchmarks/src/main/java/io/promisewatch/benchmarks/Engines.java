package io.promisewatch.benchmarks;

import io.promisewatch.Engine;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.MonitorBuilder;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The engines that the benchmarks run on. Each is installed, since applications use the static factories. */
public final class Engines {
    /** The size of our pool, and of the peer's. */
    static final int POOL_SIZE = Runtime.getRuntime().availableProcessors();

    private Engines() {}

    static Engine install(Scheduler scheduler, MonitorBuilder monitor) {
        Engine engine =
                Engine.builder().scheduler(scheduler).monitor(monitor.build()).build();
        var unused = engine.install();
        return engine;
    }

    /** The direct scheduler with the default monitor. */
    @State(Scope.Benchmark)
    public static class Direct {
        @Setup
        public void install() {
            Engines.install(Scheduler.direct(), Monitor.builder());
        }
    }

    /** The direct scheduler with the monitor off. */
    @State(Scope.Benchmark)
    public static class DirectUnmonitored {
        @Setup
        public void install() {
            Engines.install(Scheduler.direct(), Monitor.builder().enabled(false));
        }
    }

    /** A pool with the default monitor. */
    @State(Scope.Benchmark)
    public static class Pool {
        @Setup
        public void install() {
            Engines.install(Scheduler.pool(POOL_SIZE), Monitor.builder());
        }
    }

    /** A pool with the monitor off. */
    @State(Scope.Benchmark)
    public static class PoolUnmonitored {
        @Setup
        public void install() {
            Engines.install(Scheduler.pool(POOL_SIZE), Monitor.builder().enabled(false));
        }
    }
}

package io.promisewatch;

import static java.util.Objects.requireNonNull;

import io.promisewatch.monitor.Monitor;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds an {@link Engine}. */
public final class EngineBuilder {
    Scheduler scheduler = Scheduler.pool();
    EngineClock clock = EngineClock.system();

    @Nullable
    Monitor monitor;

    @Nullable
    ContextPropagator propagator;

    @Nullable
    Executor asyncExecutor;

    @Nullable
    TimingListener timingListener;

    EngineBuilder() {}

    /**
     * Applies {@code promisewatch.scheduler}, {@code promisewatch.pool.size} and {@code promisewatch.pool.max-size}, where
     * the function has a text for the name.
     *
     * @throws IllegalArgumentException if a value is bad
     */
    public EngineBuilder settings(Function<String, @Nullable String> source) {
        scheduler = SchedulerSettings.apply(scheduler, requireNonNull(source, "source is null"));
        return this;
    }

    /** Sets where handlers run; on a pool by default. */
    public EngineBuilder scheduler(Scheduler scheduler) {
        this.scheduler = requireNonNull(scheduler, "scheduler is null");
        return this;
    }

    /** Sets the time that delays and timeouts go by; real time by default. */
    public EngineBuilder clock(EngineClock clock) {
        this.clock = requireNonNull(clock, "clock is null");
        return this;
    }

    /** Sets the monitor; by default {@link Monitor#getDefault}. Closing the engine does not close it. */
    public EngineBuilder monitor(Monitor monitor) {
        this.monitor = requireNonNull(monitor, "monitor is null");
        return this;
    }

    /** Sets what carries thread-bound state to handlers; nothing by default. */
    public EngineBuilder contextPropagator(ContextPropagator propagator) {
        this.propagator = requireNonNull(propagator, "propagator is null");
        return this;
    }

    /**
     * Sets where {@link Promise#async} runs. By default each task has a virtual thread. Without those, 512 tasks run at
     * once and the others queue without a limit; a task that awaits keeps its thread, and does not count.
     */
    public EngineBuilder asyncExecutor(Executor executor) {
        this.asyncExecutor = requireNonNull(executor, "executor is null");
        return this;
    }

    /** Sets who hears how long named promises took. */
    public EngineBuilder timingListener(TimingListener listener) {
        this.timingListener = requireNonNull(listener, "listener is null");
        return this;
    }

    /** Returns a new engine. It starts threads only while it has work for them. */
    public Engine build() {
        return new Engine(this);
    }
}

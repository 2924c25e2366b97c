package io.promisewatch;

import static java.util.Objects.requireNonNull;

import io.promisewatch.function.ThrowingConsumer;
import io.promisewatch.function.ThrowingRunnable;
import io.promisewatch.internal.pool.WorkerPool;
import io.promisewatch.internal.schedule.Dispatcher;
import io.promisewatch.internal.schedule.ThreadState;
import io.promisewatch.internal.schedule.WatchedThread;
import io.promisewatch.internal.timer.TimerQueue;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.internal.config.Settings;
import io.promisewatch.monitor.internal.intake.Installations;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * What promises run on: a scheduler, a clock, a monitor and context propagation. A derived promise has its parent's
 * engine.
 *
 * <p>{@link Promise}'s static factories use the {@link #current} engine, so most programs never meet this class.
 */
public final class Engine implements AutoCloseable {
    private static final int MAX_ASYNC_THREADS = 512;
    private static final Installations<Engine> INSTALLED = new Installations<>();
    private static final Object FALLBACK_LOCK = new Object();
    private static volatile @Nullable Engine fallback;

    static {
        Installations.findThreadsMonitorWith(() -> {
            Node<?> origin = Node.ofThread();
            return origin == null ? null : origin.scope.intake;
        });
    }

    private final Scheduler scheduler;
    private final EngineClock clock;
    private final Monitor monitor;
    private final @Nullable TimingListener timingListener;
    private final WorkerPool asyncThreads = WorkerPool.forBlockingWork(MAX_ASYNC_THREADS, WatchedThread::ofAsyncWorker);
    final Executor asyncExecutor;
    private final boolean lendsAsyncThreads;

    /** The origin of promises that are made outside of any handler. */
    private final Node<?> root;

    private volatile boolean wasInstalled;
    private volatile boolean closed;

    /** Undoes {@link #install} or {@link #bind}. */
    @FunctionalInterface
    public interface Registration extends AutoCloseable {
        @Override
        void close();
    }

    Engine(EngineBuilder builder) {
        scheduler = builder.scheduler;
        clock = builder.clock;
        monitor = builder.monitor != null ? builder.monitor : Monitor.getDefault();
        timingListener = builder.timingListener;
        Executor async = builder.asyncExecutor != null ? builder.asyncExecutor : AsyncWork.virtualThreads();
        asyncExecutor = async != null ? async : asyncThreads;
        // Before JDK 24 a handler that blocks inside synchronized would pin a virtual thread's carrier.
        lendsAsyncThreads = builder.asyncExecutor == null
                && (async == null || Runtime.version().feature() >= 24);
        MonitorIntake intake = (MonitorIntake) monitor;
        if (builder.propagator != null) {
            intake.recordContextWith(builder.propagator::record);
        }
        Dispatcher dispatcher = new Dispatcher(
                scheduler.kind, scheduler.threads, scheduler.maxThreads, scheduler.executor, clock::nanoTime, intake);
        EngineScope scope = new EngineScope(this, dispatcher, intake, builder.propagator);
        root = new Node<>(scope, intake.tracer().root());
    }

    /** Returns a builder with the default settings. */
    public static EngineBuilder builder() {
        return new EngineBuilder();
    }

    /**
     * Returns the engine that was {@link #install installed} last, or else the one that the {@code promisewatch.*}
     * system properties describe.
     *
     * @throws IllegalArgumentException if one of those has a bad value
     */
    public static Engine getDefault() {
        Engine engine = INSTALLED.latest();
        engine = engine != null ? engine : fallback;
        return engine != null && !engine.closed ? engine : openFallback();
    }

    private static Engine openFallback() {
        synchronized (FALLBACK_LOCK) {
            Engine engine = fallback;
            if (engine == null || engine.closed) {
                engine = builder().settings(Settings::fromSystem).build();
                fallback = engine;
            }
            return engine;
        }
    }

    /** Returns the engine of the running handler or {@code async} task, or the {@link #bind bound} one, or the default. */
    public static Engine current() {
        return origin().scope.engine;
    }

    /** Returns the promise from which a new one takes its engine and the beginning of its trace. */
    static Node<?> origin() {
        Node<?> origin = Node.ofThread();
        return origin != null ? origin : getDefault().root;
    }

    /** Like {@link #origin}, but always a promise of this engine. */
    Node<?> ownOrigin() {
        Node<?> origin = Node.ofThread();
        return origin != null && origin.scope.engine == this ? origin : root;
    }

    /** Makes it the default, and its monitor the default monitor, until the result or the engine is closed. */
    public Registration install() {
        if (closed) {
            throw new IllegalStateException("the engine is closed");
        }
        wasInstalled = true;
        INSTALLED.add(this);
        Installations.MONITORS.add(root.scope.intake);
        AtomicBoolean undone = new AtomicBoolean();
        return () -> {
            if (!undone.getAndSet(true)) {
                uninstall();
            }
        };
    }

    private boolean uninstall() {
        boolean removed = INSTALLED.remove(this);
        if (removed) {
            Installations.MONITORS.remove(root.scope.intake);
        }
        return removed;
    }

    /**
     * Makes it the current engine on this thread only, until the same thread closes the result. Closing is not optional:
     * a binding that is dropped ends at some later time.
     */
    public Registration bind() {
        return ThreadState.get().bind(ownOrigin(), new ThreadState.Request())::close;
    }

    /** Returns where it runs handlers. */
    public Scheduler scheduler() {
        return scheduler;
    }

    /** Returns the time that its delays and timeouts go by. */
    public EngineClock clock() {
        return clock;
    }

    /** Returns the monitor that watches its promises. */
    public Monitor monitor() {
        return monitor;
    }

    /** Returns how many events are waiting for one of the scheduler's threads. */
    public int queued() {
        return root.scope.dispatcher.queued();
    }

    /** Like {@link Promise#resolve(Object)}, on this engine. */
    public <T extends @Nullable Object> Promise<T> resolve(T value) {
        return new FulfilledNode<>(ownOrigin(), value);
    }

    /** Like {@link Promise#reject}, on this engine. */
    public <T extends @Nullable Object> Promise<T> reject(Throwable reason) {
        return PromiseFactories.reject(ownOrigin(), reason);
    }

    /** Like {@link Promise#when}, but a promise of another engine is brought over to this one. */
    public <T extends @Nullable Object> Promise<T> when(CompletionStage<T> stage) {
        if (requireNonNull(stage, "stage is null") instanceof Node<T> node) {
            return node.scope.engine == this ? node : RelayNode.attach(node, root.scope);
        }
        return ForeignStages.when(ownOrigin(), stage);
    }

    /** Like {@link Promise#create}, on this engine. */
    public <T extends @Nullable Object> Promise<T> create(ThrowingConsumer<? super Resolver<T>> starter) {
        return PromiseFactories.create(ownOrigin(), starter);
    }

    /** Like {@link Promise#defer}, on this engine. */
    public <T extends @Nullable Object> Deferred<T> defer() {
        return PromiseFactories.defer(ownOrigin());
    }

    /** Like {@link Promise#attempt(Callable)}, on this engine. */
    public <T extends @Nullable Object> Promise<T> attempt(Callable<? extends T> task) {
        return PromiseFactories.attempt(ownOrigin(), false, task);
    }

    /** Like {@link Promise#async(Callable)}, on this engine. */
    public <T extends @Nullable Object> Promise<T> async(Callable<? extends T> task) {
        return PromiseFactories.async(ownOrigin(), task, null);
    }

    /** Like {@link Promise#runAsync(ThrowingRunnable)}, on this engine. */
    public Promise<@Nullable Void> runAsync(ThrowingRunnable task) {
        return PromiseFactories.runAsync(ownOrigin(), task, null);
    }

    /**
     * Uninstalls it and lets its threads end. Handlers still run, but its delays and timeouts are rejected with a
     * {@code CancellationException}. If it was the default, that is put off until no engine is installed, since other
     * applications in the JVM may have made promises with it.
     */
    @Override
    public void close() {
        closed = true;
        boolean installed = true;
        while (installed) {
            installed = uninstall();
        }
        TimerQueue.INSTANCE
                .remove(task ->
                        task instanceof EngineTimerTask own && own.engine().hasEnded())
                .forEach(task -> ((EngineTimerTask) task).abort());
        root.scope.dispatcher.close();
        asyncThreads.close();
    }

    /**
     * Whether a thread of this executor, having finished an async task, may run the handlers behind it. It keeps half of
     * the platform threads for tasks, since those handlers may block on one.
     */
    boolean goesOnWithHandlers(Executor executor) {
        return lendsAsyncThreads
                && executor == asyncExecutor
                && root.scope.dispatcher.grows()
                && asyncThreads.isHalfFree();
    }

    private boolean hasEnded() {
        return closed && !(wasInstalled && INSTALLED.latest() != null);
    }

    /** Returns null, having scheduled nothing, if the engine has ended. */
    EngineClock.@Nullable Timer schedule(long nanos, EngineTimerTask task) {
        return hasEnded() ? null : clock.schedule(nanos, task);
    }

    void timed(String name, long start, boolean fulfilled) {
        try {
            if (timingListener != null) {
                timingListener.settled(name, Duration.ofNanos(clock.nanoTime() - start), fulfilled);
            }
        } catch (Throwable thrown) {
            // Reported as unhandled, which limits how often it is logged.
            root.failure(thrown, true, null);
        }
    }
}

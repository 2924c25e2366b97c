package io.promisewatch;

import static java.util.Objects.requireNonNull;

import io.promisewatch.internal.schedule.Dispatcher.Kind;
import java.util.Locale;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Says where an {@link Engine} runs handlers. With each of them, the handlers that one thread attaches to one promise
 * run in that order and without overlap, unless one of them awaits. The {@code Async} methods keep no such order, except
 * on the event loop.
 *
 * <p>What a handler attaches to a settled promise runs after that handler. On a pool or an executor it goes to another
 * thread instead if the handler blocks for about 10 ms, or runs for 200 ms. On the event loop and on {@code direct} a
 * handler may wait for it only with {@link Promise#await} or on the future of {@code toCompletableFuture}. While a
 * handler awaits, tasks that a pool or executor leaves waiting for 20 ms run on spare threads.
 *
 * <p>A scheduler's queue has no limit, since a handler that was turned away would lose its promise's outcome. It holds
 * only handlers that the application has attached. A backlog of five seconds on our own threads is logged.
 */
public final class Scheduler {
    static final int MAX_THREADS = 10_000;
    static final int DEFAULT_THREADS = Math.max(4, Runtime.getRuntime().availableProcessors());
    private static final int DEFAULT_MAX_THREADS = 256;

    final Kind kind;
    final int threads;
    final int maxThreads;
    final @Nullable Executor executor;

    private Scheduler(Kind kind, int threads, int maxThreads, @Nullable Executor executor) {
        this.kind = kind;
        this.threads = threads;
        this.maxThreads = maxThreads;
        this.executor = executor;
    }

    /** Like {@link #pool(int, int)}, with a thread for each core, and at least four, and a limit of 256. */
    public static Scheduler pool() {
        return pool(DEFAULT_THREADS, defaultLimit(DEFAULT_THREADS));
    }

    /** Like {@link #pool(int, int)}, with a fixed number of threads: blocked ones are not replaced. */
    public static Scheduler pool(int threads) {
        return pool(threads, threads);
    }

    /**
     * Runs handlers on a pool, and never on the stack of the application code that attaches them or settles their
     * promise. A chain takes one hand-off and then goes on in a loop on that thread.
     *
     * <p>While handlers wait for a thread, one that sleeps, waits or reads is replaced within tens of milliseconds, until the pool
     * has {@code maxThreads}. Threads that are idle for five seconds end. A handler that awaits counts towards neither
     * number.
     *
     * <p>If {@code maxThreads} is the greater, two more things hold. A chain behind {@link Promise#async} goes on on that
     * task's thread, if the engine has started it. And when the pool is full, another {@code threads} threads take what
     * follows a timer and what blocked handlers have attached.
     *
     * @param threads how many handlers compute at once, from 1 to 10,000
     * @param maxThreads from {@code threads} to 10,000
     */
    public static Scheduler pool(int threads, int maxThreads) {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new IllegalArgumentException("threads is not from 1 to " + MAX_THREADS + ": " + threads);
        }
        if (maxThreads < threads || maxThreads > MAX_THREADS) {
            throw new IllegalArgumentException(
                    "maxThreads is not from " + threads + " to " + MAX_THREADS + ": " + maxThreads);
        }
        return new Scheduler(Kind.POOL, threads, maxThreads, null);
    }

    static int defaultLimit(int threads) {
        return Math.max(threads, DEFAULT_MAX_THREADS);
    }

    /** Runs handlers on one thread, in JavaScript's order. While a handler awaits, a stand-in runs the loop. */
    public static Scheduler eventLoop() {
        return new Scheduler(Kind.EVENT_LOOP, 1, 1, null);
    }

    /**
     * Runs handlers on the thread that settles their promise, or attaches them to a settled one, as {@code thenApply}
     * does. That is the fastest, but not what Promises/A+ 2.2.4 asks. What follows a timer runs on a pool.
     */
    public static Scheduler direct() {
        return new Scheduler(Kind.DIRECT, DEFAULT_THREADS, defaultLimit(DEFAULT_THREADS), null);
    }

    /**
     * Like {@link #pool(int)}, on the application's executor. If that refuses a task, the promises concerned are rejected
     * with what it threw; if it drops one silently, they are once that is collected and another task is submitted.
     */
    public static Scheduler of(Executor executor) {
        return new Scheduler(
                Kind.EXECUTOR,
                DEFAULT_THREADS,
                defaultLimit(DEFAULT_THREADS),
                requireNonNull(executor, "executor is null"));
    }

    /** Returns its name as {@code promisewatch.scheduler} spells it, or {@code executor}. */
    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

package io.promisewatch;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Says where an {@link Engine} runs handlers. With each of them, the handlers that one thread attaches to one promise
 * run in that order and without overlap, unless one of them awaits.
 *
 * <p>What a handler attaches to a settled promise runs after that handler. So a handler may wait for it only with {@link
 * Promise#await} or on the future of {@code toCompletableFuture}, which let it run. While a handler awaits, tasks that a
 * pool or executor leaves waiting for 20 ms run on spare threads.
 */
public final class Scheduler {
    private static final int MAX_THREADS = 10_000;
    private static final int DEFAULT_THREADS = Math.max(4, Runtime.getRuntime().availableProcessors());

    enum Kind {
        POOL,
        EVENT_LOOP,
        DIRECT,
        EXECUTOR
    }

    final Kind kind;
    final int threads;
    final @Nullable Executor executor;

    private Scheduler(Kind kind, int threads, @Nullable Executor executor) {
        this.kind = kind;
        this.threads = threads;
        this.executor = executor;
    }

    /**
     * Runs handlers on a pool with a thread for each core, and at least four; never on the stack of whoever attaches
     * them or settles their promise. A chain takes one hand-off and then goes on in a loop on that thread.
     */
    public static Scheduler pool() {
        return pool(DEFAULT_THREADS);
    }

    /** Like {@link #pool()}, with 1 to 10,000 threads. A handler that awaits does not count towards them. */
    public static Scheduler pool(int threads) {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new IllegalArgumentException("threads is not from 1 to " + MAX_THREADS + ": " + threads);
        }
        return new Scheduler(Kind.POOL, threads, null);
    }

    /** Runs handlers on one thread, in JavaScript's order. While a handler awaits, a stand-in runs the loop. */
    public static Scheduler eventLoop() {
        return new Scheduler(Kind.EVENT_LOOP, 1, null);
    }

    /**
     * Runs handlers on the thread that settles their promise, or attaches them to a settled one, as {@code thenApply}
     * does. That is the fastest, but not what Promises/A+ 2.2.4 asks. What follows a timer runs on a pool.
     */
    public static Scheduler direct() {
        return new Scheduler(Kind.DIRECT, DEFAULT_THREADS, null);
    }

    /**
     * Like {@link #pool()}, on the application's executor. If that refuses a task, the promises concerned are rejected
     * with what it threw; if it drops one silently, they are once that is collected and another task is submitted.
     */
    public static Scheduler of(Executor executor) {
        return new Scheduler(Kind.EXECUTOR, DEFAULT_THREADS, requireNonNull(executor, "executor is null"));
    }

    /** Returns its name as {@code promisewatch.scheduler} spells it, or {@code executor}. */
    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

package io.promisewatch.internal.schedule;

import io.promisewatch.internal.pool.BacklogWarning;
import io.promisewatch.internal.pool.Worker;
import io.promisewatch.internal.pool.WorkerListener;
import io.promisewatch.internal.pool.WorkerPool;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One engine's scheduler at work: it decides which turn a handler joins, and on which thread a new turn runs. */
public final class Dispatcher {
    public enum Kind {
        POOL,
        EVENT_LOOP,
        DIRECT,
        EXECUTOR
    }

    private final Kind kind;

    /** On {@code direct} and on an executor it runs only what must leave the timer thread or a thread that awaits. */
    private final WorkerPool pool;

    /**
     * Only a pool that grows has one. While that pool is full, this takes what follows a timer and what blocked handlers
     * have handed over. Those would otherwise queue behind the very handlers that may be waiting for them.
     */
    private final @Nullable WorkerPool reserve;

    private final @Nullable ExecutorQueue executor;
    final HandOver handOver = new HandOver();
    final boolean isDirect;

    /** {@code given} is the application's executor, for that kind. The clock gives nanoseconds. */
    public Dispatcher(
            Kind kind,
            int threads,
            int maxThreads,
            @Nullable Executor given,
            LongSupplier clock,
            MonitorIntake intake) {
        this.kind = kind;
        isDirect = kind == Kind.DIRECT;
        BiFunction<Worker, Thread, WorkerListener> watch =
                (worker, thread) -> WatchedThread.ofWorker(worker, thread, intake);
        Semaphore extraThreads = new Semaphore(maxThreads - threads);
        pool = kind == Kind.EVENT_LOOP
                ? WorkerPool.eventLoop(new BacklogWarning(intake, clock), watch)
                : WorkerPool.forHandlers("pool", threads, extraThreads, new BacklogWarning(intake, clock), watch);
        reserve = kind == Kind.POOL && maxThreads > threads
                ? WorkerPool.forHandlers(
                        "pool-reserve", threads, extraThreads, new BacklogWarning(intake, clock), watch)
                : null;
        executor = given == null ? null : new ExecutorQueue(given, pool, intake);
    }

    /** Whether handlers may also run on other threads of the engine's, since their number is not fixed anyway. */
    public boolean grows() {
        return reserve != null;
    }

    /** Returns the turn that takes the handlers of a promise which settles now, or null if they need a new one. */
    public @Nullable Turn turnToJoin(@Nullable Turn running) {
        if (running != null) {
            return canJoin(running) && (!isParallel() || running.hasRoomForHandlers()) ? running : null;
        }
        // With threads to spare, a promise that a handler resolves by hand is an event of its own.
        return isParallel() ? null : turnOn(ThreadState.get());
    }

    public @Nullable Turn turnOn(ThreadState threadState) {
        Turn turn = threadState.turn;
        return turn != null && canJoin(turn) ? turn : null;
    }

    private boolean canJoin(Turn turn) {
        return turn.dispatcher == this || (isDirect && !turn.isRefused());
    }

    /** Returns the current thread's state if that thread attached a promise's only handler, and may run it now. */
    public @Nullable ThreadState threadStateToRunAtOnce(short attacher) {
        ThreadState threadState = isDirect && attacher != 0 ? ThreadState.get() : null;
        return threadState != null && threadState.isFree() && threadState.uniqueMark == attacher ? threadState : null;
    }

    public boolean isParallel() {
        return kind == Kind.POOL || kind == Kind.EXECUTOR;
    }

    /** Schedules a handler that was attached to a settled promise, behind any that this thread attached before. */
    public void runOnSettled(Step step, Source source, Object outcome) {
        ThreadState threadState = ThreadState.get();
        Turn ahead = source.turnAheadOf(step.attacher());
        if (isDirect && ahead == null && !source.hasSerialQueue() && threadState.isFree()) {
            Turn.runAtOnce(step, false, outcome, this, threadState);
        } else {
            queueOnSettled(step, source, ahead, threadState);
        }
    }

    private void queueOnSettled(Step step, Source source, @Nullable Turn ofWaiters, ThreadState threadState) {
        Turn local = turnOn(threadState);
        if (isParallel() && (local == null || !local.isRefused())) {
            queueOnSettledInParallel(step, source, ofWaiters, local);
            return;
        }
        boolean loop = kind == Kind.EVENT_LOOP;
        Turn ahead = ofWaiters != null && ofWaiters != local && (loop || ofWaiters.mayHoldHandlersOf(step.attacher()))
                ? ofWaiters
                : null;
        if (loop && local != null) {
            if (ahead != null && ahead.post(step, source)) {
                return;
            }
        } else if (ahead != null || source.hasSerialQueue()) {
            queueSerially(step, source, ahead);
            return;
        }
        Turn turn = local != null ? local : new Turn(this);
        turn.enqueue(step, source);
        if (local == null) {
            start(turn, threadState);
        }
    }

    private void queueOnSettledInParallel(Step step, Source source, @Nullable Turn ofWaiters, @Nullable Turn local) {
        if (step.attacher() == Step.UNORDERED) {
            run(step, source, null);
        } else if (ofWaiters != null && ofWaiters.mayHoldHandlersOf(step.attacher())) {
            queueSerially(step, source, ofWaiters);
        } else if (local == null) {
            queueSerially(step, source, null);
        } else {
            local.postpone(step, source);
        }
    }

    private void queueSerially(Step step, Source source, @Nullable Turn ahead) {
        source.markSerialQueue();
        SerialQueues.add(source, Thread.currentThread().getId(), this, ahead, step, source);
    }

    /** Schedules a handler that need not keep its place behind any other: next in the running turn, or as a new event. */
    public void run(Step step, Source source, @Nullable Turn running) {
        Turn joined = turnToJoin(running);
        Turn turn = joined != null ? joined : new Turn(this);
        turn.enqueue(step, source);
        if (joined == null) {
            start(turn);
        }
    }

    public void start(Turn turn) {
        if (turn.hasWork()) {
            start(turn, ThreadState.get());
        }
    }

    private void start(Turn turn, ThreadState threadState) {
        ExecutorQueue queue = executor;
        if (queue != null && threadState.isTimer) {
            // An executor may block its caller, or run the task on it.
            pool.execute(() -> queue.submitOrRefuse(turn));
        } else if (queue != null) {
            queue.submitOrRefuse(turn);
        } else if (isDirect && !threadState.isTimer) {
            turn.drain(threadState);
        } else {
            runOnPool(turn);
        }
    }

    private void runOnPool(Runnable task) {
        ThreadState threadState = ThreadState.get();
        (reserve != null && isUrgent(threadState) ? reserve : pool).execute(task, threadState.submitted++);
    }

    /** Whether what the current thread sets off at this moment goes to the reserve. */
    public boolean usesReserve() {
        return reserve != null && isUrgent(ThreadState.get());
    }

    private boolean isUrgent(ThreadState threadState) {
        boolean afterTimer = threadState.isTimer
                || threadState.standsInForTimer
                || (threadState.worker != null && threadState.worker.pool() == reserve);
        return afterTimer && pool.isFull();
    }

    /** Does what the timer thread would have done, had a waiter been attached in time. */
    public void inPlaceOfTimer(Runnable action) {
        ThreadState threadState = ThreadState.get();
        boolean outer = threadState.standsInForTimer;
        threadState.standsInForTimer = true;
        try {
            action.run();
        } finally {
            threadState.standsInForTimer = outer;
        }
    }

    /** Sends a long turn to the back of the queue. Returns false if it should go on where it is. */
    boolean tryYield(Turn turn) {
        if (executor != null) {
            return executor.hasQueued() && executor.submit(turn) == null;
        }
        ThreadState threadState = ThreadState.get();
        boolean onThePool = threadState.worker != null && threadState.worker.pool() == pool;
        // The threads of async tasks and of the reserve are only lent, so a long turn always leaves them.
        boolean yields = onThePool ? pool.isContended() : grows();
        if (yields) {
            pool.execute(turn, threadState.submitted++);
        }
        return yields;
    }

    /** Goes on with a turn whose thread is about to wait. */
    void resume(Turn turn) {
        if (executor == null || executor.submit(turn) != null) {
            runOnPool(turn);
        }
    }

    /** Returns what a handler that waits must call from time to time, if anything. */
    @Nullable
    Runnable whileWaiting() {
        // An event loop's handlers must never overlap, so it can have no spare thread.
        return executor != null ? executor::rescueStalled : kind == Kind.EVENT_LOOP ? null : this::rescueStalled;
    }

    private void rescueStalled() {
        pool.rescueStalled();
        if (reserve != null) {
            reserve.rescueStalled();
        }
    }

    /** Returns where {@code thenApplyAsync} and its like run when they name no executor; null for where handlers run. */
    public @Nullable Executor forAsyncSteps() {
        return isDirect ? this::runOnPool : null;
    }

    public int queued() {
        return pool.queued() + (reserve == null ? 0 : reserve.queued()) + (executor == null ? 0 : executor.queued());
    }

    public void close() {
        pool.close();
        if (reserve != null) {
            reserve.close();
        }
    }
}

package io.promisewatch;

import io.promisewatch.Scheduler.Kind;
import io.promisewatch.internal.pool.WorkerListener;
import io.promisewatch.internal.pool.WorkerPool;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** One engine's scheduler at work: it decides which turn a handler joins, and on which thread a new turn runs. */
final class Dispatcher {
    private final Kind kind;

    /** On {@code direct} and on an executor it runs only what must leave the timer thread or a thread that awaits. */
    private final WorkerPool pool;

    private final @Nullable ExecutorQueue executor;

    Dispatcher(Scheduler scheduler, MonitorIntake intake) {
        kind = scheduler.kind;
        BiFunction<WorkerPool.Worker, Thread, WorkerListener> watch =
                (worker, thread) -> WatchedThread.ofWorker(worker, thread, intake);
        pool = kind == Kind.EVENT_LOOP ? WorkerPool.eventLoop(watch) : WorkerPool.forHandlers(scheduler.threads, watch);
        executor = scheduler.executor == null ? null : new ExecutorQueue(scheduler.executor, pool, intake);
    }

    /** Returns the turn that takes the handlers of a promise which settles now, or null if they need a new one. */
    @Nullable
    Turn turnToJoin(@Nullable Turn running) {
        if (running != null) {
            return canJoin(running) ? running : null;
        }
        // With threads to spare, a promise that a handler resolves by hand is an event of its own.
        return isParallel() ? null : turnOn(ThreadState.get());
    }

    @Nullable
    Turn turnOn(ThreadState threadState) {
        Turn turn = threadState.turn;
        return turn != null && canJoin(turn) ? turn : null;
    }

    private boolean canJoin(Turn turn) {
        return turn.dispatcher == this || (kind == Kind.DIRECT && !turn.isRefused());
    }

    /** Returns the current thread's state if the only waiter is a handler that this thread attached and may run now. */
    @Nullable
    ThreadState threadStateToRunAtOnce(Reaction last) {
        ThreadState threadState =
                kind == Kind.DIRECT && last.attacher != 0 && last.next == null ? ThreadState.get() : null;
        return threadState != null && threadState.isFree() && threadState.uniqueMark == last.attacher
                ? threadState
                : null;
    }

    boolean isParallel() {
        return kind == Kind.POOL || kind == Kind.EXECUTOR;
    }

    /** Schedules a handler that was attached to a settled promise, behind any that this thread attached before. */
    void runOnSettled(Reaction step, Node<?> source, Object outcome) {
        ThreadState threadState = ThreadState.get();
        Turn ahead = source.turnOfWaiters();
        if (kind == Kind.DIRECT && ahead == null && !source.hasSerialQueue && threadState.isFree()) {
            Turn.runAtOnce((StepNode<?>) step, false, outcome, this, threadState);
        } else {
            queueOnSettled(step, source, outcome, ahead, threadState);
        }
    }

    private void queueOnSettled(
            Reaction step, Node<?> source, Object outcome, @Nullable Turn ofWaiters, ThreadState threadState) {
        Turn local = turnOn(threadState);
        boolean loop = kind == Kind.EVENT_LOOP;
        Turn ahead = ofWaiters != null && ofWaiters != local && (loop || ofWaiters.mayHoldHandlersOf(step.attacher))
                ? ofWaiters
                : null;
        if (loop && local != null) {
            if (ahead != null && ahead.post(step, source, outcome)) {
                return;
            }
        } else if (ahead != null || source.hasSerialQueue || (local == null && isParallel())) {
            source.hasSerialQueue = true;
            SerialQueues.add(source, Thread.currentThread().getId(), this, ahead, step, source);
            return;
        }
        Turn turn = local != null ? local : new Turn(this);
        turn.enqueue(step, source, outcome);
        if (local == null) {
            start(turn, threadState);
        }
    }

    /** Schedules a handler that need not keep its place behind any other: next in the running turn, or as a new event. */
    void run(StepNode<?> step, Node<?> source, @Nullable Turn running) {
        Turn joined = turnToJoin(running);
        Turn turn = joined != null ? joined : new Turn(this);
        turn.enqueue(step, source, Objects.requireNonNull(source.outcome()));
        if (joined == null) {
            start(turn);
        }
    }

    void start(Turn turn) {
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
        } else if (kind == Kind.DIRECT && !threadState.isTimer) {
            turn.drain(threadState);
        } else {
            runOnPool(turn);
        }
    }

    private void runOnPool(Runnable task) {
        pool.execute(task, ThreadState.get().submitted++);
    }

    /** Sends a long turn to the back of the queue. Returns false if it should go on where it is. */
    boolean tryYield(Turn turn) {
        if (executor != null) {
            return executor.hasQueued() && executor.submit(turn) == null;
        }
        WorkerPool.Worker worker = ThreadState.get().worker;
        if (worker == null || worker.pool() != pool || !pool.isContended()) {
            return false;
        }
        runOnPool(turn);
        return true;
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
        return executor != null ? executor::rescueStalled : kind == Kind.EVENT_LOOP ? null : pool::rescueStalled;
    }

    /** Returns where {@code thenApplyAsync} and its like run when they name no executor; null for the usual place. */
    @Nullable
    Executor forAsyncSteps() {
        return kind == Kind.DIRECT ? this::runOnPool : null;
    }

    int queued() {
        return pool.queued() + (executor == null ? 0 : executor.queued());
    }

    void close() {
        pool.close();
    }
}

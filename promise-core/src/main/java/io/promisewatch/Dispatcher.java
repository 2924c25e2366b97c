package io.promisewatch;

import io.promisewatch.Scheduler.Kind;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import java.util.Objects;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** One engine's scheduler at work: it decides which turn a handler joins, and on which thread a new turn runs. */
final class Dispatcher {
    private final Kind kind;

    /** With the other schedulers it takes only what must not stay on a timer's or a waiting thread. */
    private final WorkerPool pool;

    private final @Nullable ExecutorQueue executor;

    Dispatcher(Scheduler scheduler, MonitorIntake recorder) {
        kind = scheduler.kind;
        pool = kind == Kind.EVENT_LOOP
                ? WorkerPool.eventLoop(recorder)
                : WorkerPool.forHandlers(scheduler.threads, recorder);
        executor = scheduler.executor == null ? null : new ExecutorQueue(scheduler.executor, pool, recorder);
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

    /** Returns this thread's thread state if it attached the reaction, a lone handler, and may now run that on the spot. */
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
            Reaction step, Node<?> source, Object outcome, @Nullable Turn marked, ThreadState threadState) {
        Turn local = turnOn(threadState);
        boolean loop = kind == Kind.EVENT_LOOP;
        Turn ahead =
                marked != null && marked != local && (loop || marked.mayHoldHandlersOf(step.attacher)) ? marked : null;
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
            pool.execute(turn);
        }
    }

    /** Sends a long turn to the back of the queue. Returns false if it should go on where it is. */
    boolean tryYield(Turn turn) {
        if (executor != null) {
            return executor.hasQueued() && executor.submit(turn) == null;
        }
        if (ThreadState.get().pool != pool || !pool.isContended()) {
            return false;
        }
        pool.execute(turn);
        return true;
    }

    /** Goes on with a turn whose thread is about to wait. */
    void resume(Turn turn) {
        if (executor == null || executor.submit(turn) != null) {
            pool.execute(turn);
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
        return kind == Kind.DIRECT ? pool : null;
    }

    int queued() {
        return pool.queued() + (executor == null ? 0 : executor.queued());
    }

    void close() {
        pool.close();
    }
}

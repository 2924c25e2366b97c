package io.promisewatch;

import io.promisewatch.monitor.spi.Recorder;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Runs turns on an application's executor. It remembers which have not begun, because a handler that awaits one of
 * them may be holding the executor's only thread.
 */
final class ExecutorQueue {

    /** How long a turn may sit in the executor's queue, while a handler waits, before a spare thread takes it. */
    static final long PATIENCE_NANOS = 20_000_000;

    private final Executor executor;
    private final WorkerPool spare;
    private final Recorder recorder;

    /** Whoever removes a task from here runs it. */
    private final Queue<Task> unclaimed = new ConcurrentLinkedQueue<>();

    ExecutorQueue(Executor executor, WorkerPool spare, Recorder recorder) {
        this.executor = executor;
        this.spare = spare;
        this.recorder = recorder;
    }

    void submitOrRefuse(Turn turn) {
        Throwable refusal = submit(turn);
        if (refusal != null) {
            turn.refuse(refusal);
        }
    }

    /** Returns what the executor threw if it would not take the turn. */
    @Nullable
    Throwable submit(Turn turn) {
        Task task = new Task(turn);
        unclaimed.add(task);
        try {
            executor.execute(task);
            return null;
        } catch (Throwable refusal) {
            return unclaimed.remove(task) ? refusal : null;
        }
    }

    void rescueStalled() {
        long now = System.nanoTime();
        for (Task task = unclaimed.peek();
                task != null && now - task.since >= PATIENCE_NANOS;
                task = unclaimed.peek()) {
            if (unclaimed.remove(task)) {
                spare.execute(task.turn);
            }
        }
    }

    boolean hasQueued() {
        return !unclaimed.isEmpty();
    }

    int queued() {
        return unclaimed.size();
    }

    private final class Task implements Runnable {
        final Turn turn;
        final long since = System.nanoTime();

        Task(Turn turn) {
            this.turn = turn;
        }

        @Override
        public void run() {
            if (!unclaimed.remove(this)) {
                return;
            }
            Slot slot = Slot.get();
            WatchedThread watched = new WatchedThread(Thread.currentThread(), () -> true);
            watched.slot = slot;
            // An executor that runs its tasks on the caller may have put this inside a turn that is watched already.
            Runnable unwatch = slot.turn == null && slot.pool == null ? recorder.watch(watched) : () -> {};
            try {
                turn.drain(slot);
            } finally {
                unwatch.run();
            }
        }
    }
}

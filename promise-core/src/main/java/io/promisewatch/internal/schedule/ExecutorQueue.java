package io.promisewatch.internal.schedule;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.internal.pool.WorkerPool;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Runs turns on an application's executor. It remembers which have not begun, because a handler that awaits one of
 * them may be holding the executor's only thread, and because an executor may drop a task silently.
 */
final class ExecutorQueue {
    private final Executor executor;
    private final WorkerPool spare;
    private final MonitorIntake intake;

    /** Oldest first. Whoever removes an entry runs its turn. It is a set because an executor may take them in any order. */
    @GuardedBy("this")
    private final Set<Entry> unclaimed = new LinkedHashSet<>();

    private final ReferenceQueue<Submission> dropped = new ReferenceQueue<>();

    ExecutorQueue(Executor executor, WorkerPool spare, MonitorIntake intake) {
        this.executor = executor;
        this.spare = spare;
        this.intake = intake;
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
        refuseDropped();
        Submission task = new Submission(turn);
        synchronized (this) {
            unclaimed.add(task.entry);
        }
        try {
            executor.execute(task);
            return null;
        } catch (Throwable refusal) {
            return claim(task.entry) ? refusal : null;
        } finally {
            task.submitter = null;
        }
    }

    private void refuseDropped() {
        for (Reference<?> gone = dropped.poll(); gone instanceof Entry entry; gone = dropped.poll()) {
            if (claim(entry)) {
                Throwable refusal = new RejectedExecutionException("the executor dropped the task");
                // The stack would show only the thread that happened to notice.
                refusal.setStackTrace(new StackTraceElement[0]);
                spare.execute(() -> entry.turn.refuse(refusal));
            }
        }
    }

    void rescueStalled() {
        long now = System.nanoTime();
        for (Entry entry = oldest();
                entry != null && now - entry.since >= WorkerPool.PATIENCE_NANOS;
                entry = oldest()) {
            if (claim(entry)) {
                spare.execute(entry.turn);
            }
        }
    }

    private synchronized boolean claim(Entry entry) {
        return unclaimed.remove(entry);
    }

    private synchronized @Nullable Entry oldest() {
        return unclaimed.isEmpty() ? null : unclaimed.iterator().next();
    }

    synchronized boolean hasQueued() {
        return !unclaimed.isEmpty();
    }

    synchronized int queued() {
        return unclaimed.size();
    }

    /** Only the executor refers to the task. If the task is collected before it has run, the executor has dropped it. */
    private final class Entry extends WeakReference<Submission> {
        final Turn turn;
        final long since = System.nanoTime();

        Entry(Submission task, Turn turn) {
            super(task, dropped);
            this.turn = turn;
        }
    }

    private final class Submission implements Runnable {
        final Entry entry;

        /** The thread that is handing it to the executor. Only that thread needs to see this. */
        @Nullable
        Thread submitter = Thread.currentThread();

        Submission(Turn turn) {
            entry = new Entry(this, turn);
        }

        @Override
        public void run() {
            ThreadState threadState = ThreadState.get();
            Queue<Runnable> outer = threadState.runOnCaller;
            if (outer != null && Thread.currentThread().equals(submitter)) {
                // An executor that runs its tasks on the caller would otherwise nest them without end.
                outer.add(() -> drain(threadState));
                return;
            }
            Queue<Runnable> nested = new ArrayDeque<>(0);
            threadState.runOnCaller = nested;
            try {
                drain(threadState);
                for (Runnable next = nested.poll(); next != null; next = nested.poll()) {
                    next.run();
                }
            } finally {
                threadState.runOnCaller = outer;
            }
        }

        private void drain(ThreadState threadState) {
            try {
                if (!claim(entry)) {
                    return;
                }
                entry.clear();
            } finally {
                Reference.reachabilityFence(this);
            }
            // An executor that runs its tasks on the caller may have put this on a thread that is watched already.
            WatchedThread watched = threadState.turn == null && threadState.worker == null
                    ? WatchedThread.borrow(threadState, intake)
                    : null;

            try {
                entry.turn.drain(threadState);
            } finally {
                if (watched != null) {
                    watched.ended();
                }
            }
        }
    }
}

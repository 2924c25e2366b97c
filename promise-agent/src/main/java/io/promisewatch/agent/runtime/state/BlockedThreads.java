package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.runtime.jdk.JdkObjects;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The threads that are blocked on a watched future at this moment. */
public final class BlockedThreads {

    /** By the thread's id, since it may override {@code hashCode}. */
    private static final Map<Long, Wait> WAITS = new ConcurrentHashMap<>();

    /** One wait. A fork-join thread runs other tasks while it waits, and so may have several. */
    public static final class Wait {
        public final Thread thread = Thread.currentThread();
        public final PendingFuture on;
        /** The future that reports for {@link #on}, which may be that one itself. */
        private final PendingFuture source;

        private final Object future;
        private final @Nullable Wait outer;

        /** The future whose report lists this wait. Only the monitor's thread uses this. */
        private @Nullable FutureTag reportedWith;

        private Wait(Object future, PendingFuture on, @Nullable Wait outer) {
            this.future = future;
            this.on = on;
            this.source = Objects.requireNonNullElse(on.reporter(), on);
            this.outer = outer;
        }

        public void reportWith(FutureTag reporter) {
            reportedWith = reporter;
        }

        /** Whether the open report of a future other than this one lists it. */
        public boolean isReportedWithOtherThan(FutureTag future) {
            return reportedWith != null && reportedWith != future && !reportedWith.isDone();
        }

        private boolean isParked() {
            return !(future instanceof ForkJoinTask) || LockSupport.getBlocker(thread) == future;
        }
    }

    private BlockedThreads() {}

    static void add(Object future, PendingFuture on) {

        Long thread = JdkObjects.idOf(Thread.currentThread());
        Wait wait = new Wait(future, on, WAITS.get(thread));
        WAITS.put(thread, wait);
        on.add(wait);
        wait.source.add(wait);
    }

    /** Ends this thread's wait for the future. Returns null if it had none. */
    static @Nullable PendingFuture remove(Object future) {
        Long thread = JdkObjects.idOf(Thread.currentThread());
        Wait wait = WAITS.get(thread);
        if (wait == null || wait.future != future) {
            return null;
        }
        if (wait.outer == null) {
            WAITS.remove(thread);
        } else {
            WAITS.put(thread, wait.outer);
        }
        wait.on.remove(wait);
        wait.source.remove(wait);
        return wait.on;
    }

    public static @Nullable Wait of(Thread thread) {
        Wait wait = WAITS.get(JdkObjects.idOf(thread));
        return wait != null && wait.isParked() ? wait : null;
    }
}

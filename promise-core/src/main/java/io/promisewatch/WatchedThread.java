package io.promisewatch;

import io.promisewatch.monitor.internal.intake.SchedulerThread;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Shows the monitor what a scheduler's thread is running. */
final class WatchedThread implements SchedulerThread {
    private final Thread thread;
    private final BooleanSupplier isAtWork;

    volatile @Nullable ThreadState threadState;

    WatchedThread(Thread thread, BooleanSupplier isAtWork) {
        this.thread = thread;
        this.isAtWork = isAtWork;
    }

    @Override
    public Thread thread() {
        return thread;
    }

    @Override
    public SchedulerThread.@Nullable Handler running() {
        ThreadState current = threadState;
        Turn turn = current == null ? null : current.turn;
        return turn == null ? null : turn.running();
    }

    @Override
    public boolean isAtWork() {
        return isAtWork.getAsBoolean();
    }
}

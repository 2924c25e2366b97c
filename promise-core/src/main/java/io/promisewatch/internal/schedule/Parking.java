package io.promisewatch.internal.schedule;

import io.promisewatch.internal.pool.Worker;
import io.promisewatch.internal.pool.WorkerPool;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Lets a thread wait without holding up the handlers behind it. */
public final class Parking {
    public static final long FOR_EVER = -1;

    private static final boolean HAS_SECOND_CORE = Runtime.getRuntime().availableProcessors() > 1;

    /** One for all threads, since a virtual thread seldom waits twice. */
    private static final BriefSpin SPIN = new BriefSpin(System::nanoTime);

    private Parking() {}

    /**
     * Parks until the condition holds or the time is up. First the thread gives its turn and its place in the pool to
     * another, since it may be waiting for a handler that is queued there.
     */
    public static void until(BooleanSupplier done, long nanos) throws InterruptedException {
        long deadline = System.nanoTime() + nanos;
        ThreadState threadState = ThreadState.get();
        Turn turn = threadState.turn;
        Runnable rescue = turn == null ? null : turn.dispatcher.whileWaiting();
        if (turn != null) {
            turn.stepAside(threadState);
        }
        Worker worker = threadState.worker;
        if (worker != null) {
            worker.beginWait();
        }
        try {
            if (HAS_SECOND_CORE && (nanos == FOR_EVER || nanos > BriefSpin.NANOS)) {
                SPIN.until(done);
            }
            while (!done.getAsBoolean()) {
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
                long left = nanos == FOR_EVER ? Long.MAX_VALUE : deadline - System.nanoTime();
                if (left <= 0) {
                    return;
                }
                if (rescue != null) {
                    LockSupport.parkNanos(Math.min(left, WorkerPool.PATIENCE_NANOS));
                    rescue.run();
                } else if (nanos == FOR_EVER) {
                    LockSupport.park();
                } else {
                    LockSupport.parkNanos(left);
                }
            }
        } finally {
            if (worker != null) {
                worker.endWait();
            }
        }
    }
}

package io.promisewatch.internal.pool;

import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.SchedulerThread;
import java.util.ArrayList;
import java.util.List;

/** Watches a pool whose tasks wait for a thread: it has the blocked workers replaced, and warns if the wait lasts. */
final class PoolWatchdog extends Watchdog {
    /** A worker that has just been replaced has often been replaced by one that blocks too. */
    private static final long HURRIED_PERIOD_NANOS = 1_000_000;

    private static final int HURRIED_LOOKS = 10;

    private final WorkerPool pool;
    private final BacklogWarning warning;
    private int hurriedLooks;

    PoolWatchdog(WorkerPool pool, BacklogWarning warning) {
        this.pool = pool;
        this.warning = warning;
    }

    @Override
    protected boolean isNeeded() {
        boolean needed = pool.hasQueued();
        if (!needed) {
            warning.cleared();
        }
        return needed;
    }

    @Override
    protected long look() {
        hurriedLooks = Math.max(0, hurriedLooks - 1);
        if (pool.hasQueued()) {
            List<TraceStep> running = new ArrayList<>();
            for (Worker worker : pool.workers()) {
                SchedulerThread.Handler handler = worker.running();
                if (handler != null && !worker.isAwaiting()) {
                    running.add(handler.traceStep());
                    hurriedLooks = worker.replaceIfBlockedIn(handler) ? HURRIED_LOOKS : hurriedLooks;
                }
            }
            warning.lasts(running, pool::queued);
        }
        return hurriedLooks > 0 ? HURRIED_PERIOD_NANOS : PERIOD_NANOS;
    }
}

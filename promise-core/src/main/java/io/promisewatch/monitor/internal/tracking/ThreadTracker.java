package io.promisewatch.monitor.internal.tracking;

import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.internal.config.MonitorConfig;
import io.promisewatch.monitor.internal.intake.SchedulerThread;
import io.promisewatch.monitor.internal.report.Report;
import io.promisewatch.monitor.internal.report.ReportBuilder;
import io.promisewatch.monitor.internal.store.IncidentBatch;
import io.promisewatch.monitor.internal.store.IncidentStore;
import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Finds blocked handlers: those that a scheduler's thread is seen running in every sample over the threshold. */
public final class ThreadTracker {
    private final MonitorConfig config;
    private final ReportBuilder reports;
    private final IncidentStore store;
    private final Set<Watch> watches = ConcurrentHashMap.newKeySet();

    public ThreadTracker(MonitorConfig config, ReportBuilder reports, IncidentStore store) {
        this.config = config;
        this.reports = reports;
        this.store = store;
    }

    public Runnable watch(SchedulerThread thread) {
        Watch watch = new Watch(thread);
        watches.add(watch);
        return () -> {
            watches.remove(watch);
            watch.close(IncidentState.HANDLED);
        };
    }

    public void sweep() {
        long now = config.now();
        watches.forEach(watch -> watch.sample(now));
    }

    public void loseAll() {
        sweep();
        watches.forEach(watch -> watch.close(IncidentState.LOST));
        watches.clear();
    }

    public boolean isIdle() {
        return watches.isEmpty();
    }

    public boolean isAnyAtWork() {
        return watches.stream().anyMatch(watch -> watch.thread.isAtWork());
    }

    private final class Watch {
        private final SchedulerThread thread;

        // Only the monitor's thread uses these three.
        private WeakReference<SchedulerThread.@Nullable Handler> seen = new WeakReference<>(null);
        private long seenSince;
        private boolean reported;

        private @Nullable IncidentBatch batch;

        Watch(SchedulerThread thread) {
            this.thread = thread;
        }

        void sample(long now) {
            SchedulerThread.Handler handler = thread.running();
            if (handler == null || handler != seen.get()) {
                close(IncidentState.HANDLED);
                seen = new WeakReference<>(handler);
                seenSince = now;
                reported = false;
            } else if (!reported && now - seenSince >= config.blockedAfter()) {
                StackTraceElement[] stack = thread.thread().getStackTrace();
                // Otherwise the stack may be the next handler's.
                if (thread.running() == handler) {
                    reported = true;
                    open(reports.blocked(thread.thread(), stack, handler, now - seenSince));
                }
            }
        }

        private synchronized void open(Report report) {
            batch = store.open(report, 1);
            if (!watches.contains(this)) {
                close(IncidentState.HANDLED);
            }
        }

        synchronized void close(IncidentState state) {
            if (batch != null) {
                store.close(batch, state, 1);
                batch = null;
            }
        }
    }
}

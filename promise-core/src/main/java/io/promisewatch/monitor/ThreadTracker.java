package io.promisewatch.monitor;

import io.promisewatch.monitor.spi.SchedulerThread;
import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Finds blocked handlers: those that a scheduler's thread is seen running in every sample over the threshold. */
final class ThreadTracker {
    private final Config config;
    private final Reports reports;
    private final Ledger ledger;
    private final Set<Watch> watches = ConcurrentHashMap.newKeySet();

    ThreadTracker(Config config, Reports reports, Ledger ledger) {
        this.config = config;
        this.reports = reports;
        this.ledger = ledger;
    }

    Runnable watch(SchedulerThread thread) {
        Watch watch = new Watch(thread);
        watches.add(watch);
        return () -> {
            watches.remove(watch);
            watch.close(IncidentState.HANDLED);
        };
    }

    void sweep() {
        long now = config.now();
        watches.forEach(watch -> watch.sample(now));
    }

    void loseAll() {
        sweep();
        watches.forEach(watch -> watch.close(IncidentState.LOST));
        watches.clear();
    }

    boolean isIdle() {
        return watches.isEmpty();
    }

    boolean isAnyAtWork() {
        return watches.stream().anyMatch(watch -> watch.thread.isAtWork());
    }

    private final class Watch {
        private final SchedulerThread thread;

        // Only the monitor's thread uses these three.
        private WeakReference<SchedulerThread.@Nullable Handler> seen = new WeakReference<>(null);
        private long seenSince;
        private boolean reported;

        private @Nullable Batch batch;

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
            batch = ledger.open(report, 1);
            if (!watches.contains(this)) {
                close(IncidentState.HANDLED);
            }
        }

        synchronized void close(IncidentState state) {
            if (batch != null) {
                ledger.close(batch, state, 1);
                batch = null;
            }
        }
    }
}

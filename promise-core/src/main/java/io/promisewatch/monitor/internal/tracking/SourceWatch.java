package io.promisewatch.monitor.internal.tracking;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.config.Durations;
import io.promisewatch.monitor.internal.intake.PendingSource;
import io.promisewatch.monitor.internal.intake.PendingSource.Waiter;
import io.promisewatch.monitor.internal.report.PendingDump;
import io.promisewatch.monitor.internal.report.Report;
import io.promisewatch.monitor.internal.store.IncidentBatch;
import io.promisewatch.monitor.internal.support.BoundedText;
import io.promisewatch.monitor.trace.RequestContext;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Follows one pending source until it settles or is collected. It notes who waits whenever that changes, because a
 * collected promise cannot be asked, and one that nobody waited for is no loss.
 */
final class SourceWatch extends WeakReference<PendingSource> {
    private static final long DECODE_AFTER = TimeUnit.SECONDS.toNanos(10);

    /** A source that another's report covers is asked again this many times within the threshold. */
    private static final int DIAGNOSES_PER_THRESHOLD = 10;

    private final SourceTracker tracker;
    private final @Nullable String futureType;
    private final @Nullable Runnable onHarmlessLoss;
    private final TraceStep made;
    private final long watchedSince;

    // Only the monitor's thread uses these three.
    private long diagnoseFrom;
    private @Nullable Supplier<RequestContext> undescribed;
    private RequestContext context = RequestContext.NONE;

    @GuardedBy("this")
    private List<Waiter> waiters = List.of();

    @GuardedBy("this")
    private long awaitedSince;

    @GuardedBy("this")
    private boolean decoded;

    @GuardedBy("this")
    private boolean reported;

    @GuardedBy("this")
    private @Nullable IncidentBatch batch;

    @GuardedBy("this")
    private boolean ended;

    SourceWatch(SourceTracker tracker, PendingSource source, ReferenceQueue<PendingSource> queue) {
        super(source, queue);
        this.tracker = tracker;
        this.futureType = source.futureType();
        this.onHarmlessLoss = source.onHarmlessLoss();
        this.made = source.traceStep();
        this.watchedSince = tracker.config.now();
        this.diagnoseFrom = watchedSince;
        this.undescribed = source.context();
    }

    synchronized void refresh(PendingSource source) {
        if (ended) {
            return;
        }
        if (!isAwaited()) {
            awaitedSince = tracker.config.now();
        }
        waiters = source.waiters();
        decoded &= waiters.isEmpty();
        if (!isAwaited()) {
            close(IncidentState.HANDLED);
        }
    }

    synchronized void settled() {
        end(IncidentState.HANDLED);
    }

    void check(long now) {
        describeContext();
        PendingSource source = get();
        if (source != null && (isDue(now) || !isAwaited())) {
            // The source does not notice what is attached, or marked as long-lived, further down.
            refresh(source);
            if (isDue(now) && now - diagnoseFrom >= 0) {
                PendingSource.Diagnosis diagnosis = diagnose(source);
                if (diagnosis != null) {
                    report(now, diagnosis, "pending for ");
                } else {
                    diagnoseFrom = now + tracker.config.stuckAfter() / DIAGNOSES_PER_THRESHOLD;
                }
            }
        }
        if (now - watchedSince >= DECODE_AFTER) {
            decode();
        }
    }

    /** A hang is worth its report even without the reason. */
    private PendingSource.@Nullable Diagnosis diagnose(PendingSource source) {
        try {
            return source.diagnose();
        } catch (RuntimeException | LinkageError fault) {
            tracker.faults.say(fault);
            return PendingSource.Diagnosis.NONE;
        }
    }

    void collected(long now) {
        describeContext();
        report(now, PendingSource.Diagnosis.NONE, "collected while pending, after ");
        if (onHarmlessLoss != null && !isAwaited()) {
            onHarmlessLoss.run();
        }
        abandon();
    }

    void addTo(PendingDump dump, long now) {
        PendingSource source = get();
        if (source != null) {
            dump.add(source, now - watchedSince);
        }
    }

    synchronized void abandon() {
        end(isAwaited() ? IncidentState.LOST : IncidentState.HANDLED);
    }

    private void decode() {
        List<Waiter> waiting;
        synchronized (this) {
            if (decoded) {
                return;
            }
            decoded = true;
            waiting = waiters;
        }
        made.decode();
        waiting.forEach(waiter -> waiter.traceStep().decode());
    }

    private synchronized boolean isAwaited() {
        for (Waiter waiter : waiters) {
            if (waiter.stillWaits().getAsBoolean()) {
                return true;
            }
        }
        return false;
    }

    private synchronized boolean isDue(long now) {
        return !reported && isAwaited() && now - awaitedSince >= tracker.config.stuckAfter();
    }

    /** The captured context may hold the request, and through that the promise. */
    private void describeContext() {
        if (undescribed != null) {
            context = BoundedText.describe(undescribed);
            undescribed = null;
        }
    }

    private void report(long now, PendingSource.Diagnosis diagnosis, String what) {
        List<Waiter> waiting;
        long since;
        synchronized (this) {
            if (ended || reported || !isAwaited()) {
                return;
            }
            waiting = waiters.stream()
                    .filter(waiter -> waiter.stillWaits().getAsBoolean())
                    .toList();
            since = awaitedSince;
        }
        Report report = tracker.reports.stuck(
                futureType, made, context, waiting, diagnosis, what + Durations.formatRoughly(now - since));
        synchronized (this) {
            if (!ended && isAwaited()) {
                reported = true;
                batch = tracker.store.open(report, 1);
            }
        }
    }

    @GuardedBy("this")
    private void close(IncidentState state) {
        if (batch != null) {
            tracker.store.close(batch, state, 1);
        }
        batch = null;
        reported = false;
    }

    @GuardedBy("this")
    private void end(IncidentState state) {
        if (!ended) {
            ended = true;
            waiters = List.of();
            close(state);
            clear();
            tracker.unwatch(this);
        }
    }
}

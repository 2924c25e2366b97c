package io.promisewatch.monitor.internal.tracking;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.intake.Patience;
import io.promisewatch.monitor.internal.report.RejectionDetails;
import io.promisewatch.monitor.internal.report.Report;
import io.promisewatch.monitor.internal.store.IncidentBatch;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Follows rejections from their promotion to their end. Normally it has one member. In a storm it has a cohort: any
 * number of rejections with one fingerprint, of which it knows only how many there are and the details of one. So
 * counts stay exact, and no grace period is cut short, in memory that does not grow with the storm.
 *
 * <p>The members hold the seat and the watch holds it weakly, so it is cleared when the last of them is collected.
 */
final class RejectionWatch extends WeakReference<RejectionWatch.Seat> implements Comparable<RejectionWatch> {
    private static final AtomicLong MADE = new AtomicLong();

    /** What the members of a cohort have in common. The one that takes the failures of any problem has no dropper. */
    record Cohort(
            String problemId,
            IncidentKind kind,
            boolean expected,
            boolean doomed,
            Patience patience,
            @Nullable CallSite dropper) {

        boolean describes(RejectionDetails failure) {
            return kind == failure.kind()
                    && expected == failure.isExpected()
                    && doomed == failure.doomed
                    && patience == failure.patience
                    && (dropper == null || dropper == failure.dropper());
        }
    }

    static final class Seat {
        private final RejectionWatch watch;

        Seat(
                RejectionTracker tracker,
                ReferenceQueue<Seat> queue,
                long began,
                @Nullable Cohort cohort,
                Report.@Nullable Fingerprint fingerprint) {
            this.watch = new RejectionWatch(this, queue, tracker, began, cohort, fingerprint);
        }

        RejectionWatch watch() {
            return watch;
        }

        void leave(RejectionDetails failure) {
            try {
                watch.leave(failure);
            } finally {
                // Were the seat collected before it is left, the failure would count as lost.
                Reference.reachabilityFence(this);
            }
        }
    }

    private final RejectionTracker tracker;
    private final long began;
    private final long number = MADE.incrementAndGet();
    private final @Nullable Cohort cohort;
    private final Report.@Nullable Fingerprint cohortFingerprint;

    @GuardedBy("this")
    private long members;

    @GuardedBy("this")
    private long youngest;

    @GuardedBy("this")
    private @Nullable RejectionDetails example;

    @GuardedBy("this")
    private @Nullable IncidentBatch batch;

    @GuardedBy("this")
    private boolean due;

    /** The watch has been reported or was found empty. */
    private volatile boolean sealed;

    private RejectionWatch(
            Seat seat,
            ReferenceQueue<Seat> queue,
            RejectionTracker tracker,
            long began,
            @Nullable Cohort cohort,
            Report.@Nullable Fingerprint fingerprint) {
        super(seat, queue);
        this.tracker = tracker;
        this.began = began;
        this.cohort = cohort;
        this.cohortFingerprint = fingerprint;
    }

    /** By the time of the first member's failure, so that reports are numbered in the order in which things went wrong. */
    @Override
    public int compareTo(RejectionWatch other) {
        return began != other.began ? Long.signum(began - other.began) : Long.compare(number, other.number);
    }

    boolean isCohort() {
        return cohort != null;
    }

    boolean fits(RejectionDetails failure) {
        return cohort == null || sealed || cohort.describes(failure);
    }

    /** Returns false if it is too late to join. */
    synchronized boolean join(RejectionDetails failure, boolean asExample) {
        if (sealed || due) {
            return false;
        }
        youngest = members == 0 || failure.time - youngest > 0 ? failure.time : youngest;
        members++;
        if (example == null && asExample) {
            example = failure;
        }
        failure.setWanted(example == failure);
        return true;
    }

    private synchronized void leave(RejectionDetails failure) {
        members--;
        if (example == failure) {
            example = null;
        }
        close(IncidentState.HANDLED, 1);
    }

    synchronized boolean isReportedAs(IncidentKind kind) {
        return batch != null && batch.kind() == kind;
    }

    synchronized boolean loseOneIfReported() {
        boolean reported = batch != null;
        if (reported) {
            members--;
            close(IncidentState.LOST, 1);
        }
        return reported;
    }

    /** Reports the members if they are due. Returns whether the watch is done with waiting. */
    boolean reportIfDue(long now, long grace, boolean ignoreGrace) {
        synchronized (this) {
            sealed |= members <= 0;
            if (sealed) {
                return true;
            }
            boolean expected = cohort != null ? cohort.expected : example != null && example.isExpected();
            Patience patience = cohort != null ? cohort.patience : example != null ? example.patience : Patience.NORMAL;
            if (!isDoomed() && (expected || (!ignoreGrace && now - youngest < patience.of(grace)))) {
                return false;
            }
            due = true;
        }
        report();
        return true;
    }

    /** Returns the member whose details it keeps. */
    synchronized @Nullable RejectionDetails example() {
        return example;
    }

    /** Reports the members if they have not been, and closes them as lost. */
    void lose() {
        report();
        synchronized (this) {
            loseAll();
        }
    }

    private void report() {
        RejectionDetails failure;
        long time;
        synchronized (this) {
            if (sealed) {
                return;
            }
            failure = example;
            time = youngest;
        }
        Report report = tracker.report(failure, cohortFingerprint, time);
        synchronized (this) {
            sealed = true;
            if (members > 0 && report != null) {
                batch = tracker.opened(this, report, members);
                if (isDoomed()) {
                    loseAll();
                }
            }
            example = null;
        }
    }

    @GuardedBy("this")
    private boolean isDoomed() {
        return cohort != null ? cohort.doomed : example != null && example.doomed;
    }

    @GuardedBy("this")
    private void loseAll() {
        long lost = members;
        members = 0;
        close(IncidentState.LOST, lost);
    }

    @GuardedBy("this")
    private void close(IncidentState state, long incidents) {
        if (batch != null && incidents > 0) {
            tracker.closed(this, batch, state, incidents, members <= 0);
        }
    }
}

package io.promisewatch.monitor.internal.tracking;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.config.MonitorConfig;
import io.promisewatch.monitor.internal.intake.Rejection;
import io.promisewatch.monitor.internal.report.Fingerprinter;
import io.promisewatch.monitor.internal.report.RejectionDetails;
import io.promisewatch.monitor.internal.report.Report;
import io.promisewatch.monitor.internal.report.ReportBuilder;
import io.promisewatch.monitor.internal.store.IncidentBatch;
import io.promisewatch.monitor.internal.store.IncidentStore;
import io.promisewatch.monitor.internal.support.HeapShare;
import io.promisewatch.monitor.internal.tracking.RejectionWatch.Cohort;
import io.promisewatch.monitor.internal.tracking.RejectionWatch.Seat;
import java.lang.ref.ReferenceQueue;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Finds the rejections that are unhandled or discarded: by the timer when they are due, by the collector when lost. */
public final class RejectionTracker {
    private static final int HURRY_AT = 64;
    private static final int MAX_IN_NURSERY = 4_096;
    private static final int MAX_WAITING_ALONE = HeapShare.of(4_096);
    private static final int MAX_WAITING_COHORTS = HeapShare.of(4_096);
    private static final int MAX_OPEN = HeapShare.of(65_536);

    private final MonitorConfig config;
    private final ReportBuilder reports;
    private final IncidentStore store;
    private final Sweeper sweeper;
    private final Faults faults;
    private final Nursery nursery;
    private final LongAdder rejections = new LongAdder();
    private final ReferenceQueue<Seat> collected = new ReferenceQueue<>();

    /** The watches that have not been reported, in the order of their failures, which is not that of the nursery. */
    private final NavigableSet<RejectionWatch> waiting = new ConcurrentSkipListSet<>();

    private final AtomicInteger waitingAlone = new AtomicInteger();
    private final AtomicInteger waitingCohorts = new AtomicInteger();

    /** The cohorts that began in this tick. Later members would put off the end of their grace period. */
    private final Map<Cohort, Seat> joinable = new ConcurrentHashMap<>();

    /** Keeps the reported watches reachable, or the collector would not queue them. */
    @GuardedBy("itself")
    private final Set<RejectionWatch> open = new LinkedHashSet<>();

    private long joinableSince;

    public RejectionTracker(
            MonitorConfig config, ReportBuilder reports, IncidentStore store, Sweeper sweeper, Faults faults) {
        this.faults = faults;
        this.config = config;
        this.reports = reports;
        this.store = store;
        this.sweeper = sweeper;
        this.nursery = new Nursery(
                HURRY_AT,
                MAX_IN_NURSERY,
                sweeper,
                faults,
                (entry, hurried) -> ((TrackedRejection) entry).promote(hurried));
        this.joinableSince = config.now();
    }

    public Rejection track(RejectionDetails failure) {
        TrackedRejection rejection = new TrackedRejection(this, failure);
        rejections.increment();
        nursery.add(rejection);
        return rejection;
    }

    public long rejections() {
        return rejections.sum();
    }

    void hurry() {
        sweeper.wake();
        sweeper.hurry();
    }

    /** Seats the failure in a watch of its own if there is room and time, and otherwise in a cohort. */
    Seat seat(RejectionDetails failure, boolean hurried) {
        if (!hurried && waitingAlone.get() < MAX_WAITING_ALONE) {
            reports.read(failure);
            Seat seat = new Seat(this, collected, failure.time, null, null);
            seat.watch().join(failure, true);
            return enlist(seat);
        }
        while (true) {
            IncidentKind kind = failure.kind();
            // Read before the fingerprint, so that a change in between makes the failure move again.
            CallSite dropper = failure.dropper();
            Report.Fingerprint fingerprint = reports.fingerprinter.of(failure, kind);
            Cohort cohort = new Cohort(
                    fingerprint.problemId(), kind, failure.isExpected(), failure.doomed, failure.patience, dropper);
            boolean overflow = waitingCohorts.get() >= MAX_WAITING_COHORTS
                    && !fingerprint.ignored()
                    && !joinable.containsKey(cohort);
            if (overflow) {
                fingerprint = Fingerprinter.overflow(kind);
                cohort = new Cohort(
                        fingerprint.problemId(), kind, cohort.expected(), cohort.doomed(), cohort.patience(), null);
            }
            Seat seat = joinable.get(cohort);
            if (seat != null && seat.watch().join(failure, !overflow)) {
                return seat;
            }
            Seat fresh = new Seat(this, collected, failure.time, cohort, fingerprint);
            fresh.watch().join(failure, !overflow);
            if (seat == null ? joinable.putIfAbsent(cohort, fresh) == null : joinable.replace(cohort, seat, fresh)) {
                return enlist(fresh);
            }
        }
    }

    private Seat enlist(Seat seat) {
        counter(seat.watch()).incrementAndGet();
        waiting.add(seat.watch());
        sweeper.wake();
        return seat;
    }

    private AtomicInteger counter(RejectionWatch watch) {
        return watch.isCohort() ? waitingCohorts : waitingAlone;
    }

    public void sweep(boolean ignoreGrace) {
        nursery.sweep(Nursery.Promotion.ALL);
        long now = config.now();
        if (now - joinableSince >= config.tick()) {
            joinableSince = now;
            joinable.clear();
        }
        long bornBy = now - config.grace();
        // Bounded, so that a storm cannot keep one sweep going for ever.
        Iterator<RejectionWatch> watches = waiting.iterator();
        for (int left = waitingAlone.get() + waitingCohorts.get(); left > 0 && watches.hasNext(); left--) {
            RejectionWatch watch = watches.next();
            Runnable visit = () -> {
                if (watch.reportIfDue(now, config.grace(), ignoreGrace)) {
                    stopWaiting(watches, watch);
                } else {
                    shrink(watch.example(), bornBy);
                }
            };
            if (!faults.isolate(visit)) {
                stopWaiting(watches, watch);
                store.droppedWatches(1);
            }
        }
        Set<RejectionWatch> lost = new TreeSet<>();
        while (collected.poll() instanceof RejectionWatch watch) {
            lost.add(watch);
        }
        lost.forEach(watch -> faults.isolate(watch::lose));
    }

    private void stopWaiting(Iterator<RejectionWatch> watches, RejectionWatch current) {
        watches.remove();
        counter(current).decrementAndGet();
    }

    /** Turns what a waiting failure holds into text: its exception at once, and the rest if it stays for long. */
    private void shrink(@Nullable RejectionDetails failure, long bornBy) {
        if (failure != null) {
            reports.read(failure);
            if (failure.time - bornBy <= 0) {
                reports.detach(failure);
            }
        }
    }

    public void loseAll() {
        nursery.sweep(Nursery.Promotion.ALL);
        joinable.clear();
        List<RejectionWatch> all;
        synchronized (open) {
            all = new ArrayList<>(open);
        }
        for (RejectionWatch watch = waiting.pollFirst(); watch != null; watch = waiting.pollFirst()) {
            counter(watch).decrementAndGet();
            all.add(watch);
        }
        all.forEach(watch -> faults.isolate(watch::lose));
    }

    public boolean isIdle() {
        synchronized (open) {
            return open.isEmpty() && waiting.isEmpty() && nursery.isEmpty();
        }
    }

    /** Returns null if the watch's only member has left it. */
    @Nullable
    Report report(@Nullable RejectionDetails example, Report.@Nullable Fingerprint cohortFingerprint, long time) {
        if (example == null) {
            return cohortFingerprint == null ? null : reports.bare(cohortFingerprint, time);
        }
        Report.Fingerprint fingerprint =
                cohortFingerprint != null ? cohortFingerprint : reports.fingerprinter.of(example, example.kind());
        return fingerprint.ignored() ? reports.bare(fingerprint, time) : reports.rejection(example, fingerprint);
    }

    @Nullable
    IncidentBatch opened(RejectionWatch watch, Report report, long members) {
        IncidentBatch batch = store.open(report, members);
        synchronized (open) {
            if (batch != null && open.add(watch) && open.size() > MAX_OPEN) {
                open.remove(open.iterator().next());
                store.droppedWatches(1);
            }
        }
        return batch;
    }

    void closed(RejectionWatch watch, IncidentBatch batch, IncidentState state, long incidents, boolean last) {
        store.close(batch, state, incidents);
        if (last) {
            synchronized (open) {
                open.remove(watch);
            }
        }
    }
}

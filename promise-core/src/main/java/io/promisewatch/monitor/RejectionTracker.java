package io.promisewatch.monitor;

import io.promisewatch.monitor.RejectionWatch.Cohort;
import io.promisewatch.monitor.RejectionWatch.Seat;
import io.promisewatch.monitor.spi.Rejection;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Finds the rejections that are unhandled or discarded: by the timer when they are due, by the collector when lost. */
final class RejectionTracker {
    private static final int HURRY_AT = 256;
    private static final int MAX_IN_NURSERY = 4_096;
    private static final int MAX_WAITING_ALONE = 4_096;
    private static final int MAX_WAITING_COHORTS = 4_096;
    private static final int MAX_OPEN = 65_536;

    private final Config config;
    private final Reports reports;
    private final Ledger ledger;
    private final Sweeper sweeper;
    private final Nursery nursery;
    private final LongAdder rejections = new LongAdder();
    private final ReferenceQueue<Seat> collected = new ReferenceQueue<>();

    /** The watches that have not been reported, oldest first. */
    private final Queue<RejectionWatch> waiting = new ConcurrentLinkedQueue<>();

    private final AtomicInteger waitingAlone = new AtomicInteger();
    private final AtomicInteger waitingCohorts = new AtomicInteger();

    /** The cohorts that began in this tick. Later members would put off the end of their grace period. */
    private final Map<Cohort, Seat> joinable = new ConcurrentHashMap<>();

    /** Keeps the reported watches reachable, or the collector would not queue them. Guarded by itself. */
    private final Set<RejectionWatch> open = new LinkedHashSet<>();

    private long joinableSince;

    RejectionTracker(Config config, Reports reports, Ledger ledger, Sweeper sweeper) {
        this.config = config;
        this.reports = reports;
        this.ledger = ledger;
        this.sweeper = sweeper;
        this.nursery = new Nursery(
                HURRY_AT, MAX_IN_NURSERY, sweeper, (entry, hurried) -> ((TrackedRejection) entry).promote(hurried));
        this.joinableSince = config.now();
    }

    Rejection track(Throwable reason, Failure failure) {
        TrackedRejection rejection = new TrackedRejection(this, reason, failure);
        rejections.increment();
        nursery.add(rejection);
        if (Thrown.isHuge(reason)) {
            // A cohort keeps only one of them, until the next sweep has cut that down.
            rejection.promote(true);
            hurry();
        }
        return rejection;
    }

    long rejections() {
        return rejections.sum();
    }

    void hurry() {
        sweeper.wake();
        sweeper.hurry();
    }

    /** Seats the failure in a watch of its own if there is room and time, and otherwise in a cohort. */
    Seat seat(Failure failure, boolean hurried) {
        if (!hurried && waitingAlone.get() < MAX_WAITING_ALONE) {
            reports.read(failure);
            Seat seat = new Seat(this, collected, null, null);
            seat.watch().join(failure, true);
            return enlist(seat);
        }
        while (true) {
            IncidentKind kind = failure.kind();
            Report.Subject subject = reports.subjects.of(failure, kind);
            Cohort cohort = new Cohort(subject.problemId(), kind, failure.isExpected(), failure.doomed);
            boolean overflow =
                    waitingCohorts.get() >= MAX_WAITING_COHORTS && !subject.ignored() && !joinable.containsKey(cohort);
            if (overflow) {
                subject = Subjects.overflow(kind);
                cohort = new Cohort(subject.problemId(), kind, cohort.expected(), cohort.doomed());
            }
            Seat seat = joinable.get(cohort);
            if (seat != null && seat.watch().join(failure, !overflow)) {
                return seat;
            }
            Seat fresh = new Seat(this, collected, cohort, subject);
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

    void sweep(boolean ignoreGrace) {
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
            if (watch.reportIfDue(bornBy, ignoreGrace)) {
                watches.remove();
                counter(watch).decrementAndGet();
            } else {
                shrink(watch.example(), bornBy);
            }
        }
        for (Reference<?> watch = collected.poll(); watch != null; watch = collected.poll()) {
            ((RejectionWatch) watch).lose();
        }
    }

    /** Turns what a waiting failure holds into text: its exception at once, and the rest if it stays for long. */
    private void shrink(@Nullable Failure failure, long bornBy) {
        if (failure != null) {
            reports.read(failure);
            if (failure.time - bornBy <= 0) {
                reports.detach(failure);
            }
        }
    }

    void loseAll() {
        nursery.sweep(Nursery.Promotion.ALL);
        joinable.clear();
        List<RejectionWatch> all;
        synchronized (open) {
            all = new ArrayList<>(open);
        }
        for (RejectionWatch watch = waiting.poll(); watch != null; watch = waiting.poll()) {
            counter(watch).decrementAndGet();
            all.add(watch);
        }
        all.forEach(RejectionWatch::lose);
    }

    boolean isIdle() {
        synchronized (open) {
            return open.isEmpty() && waiting.isEmpty() && nursery.isEmpty();
        }
    }

    /** Returns null if the watch's only member has left it. */
    @Nullable
    Report report(@Nullable Failure example, Report.@Nullable Subject cohortSubject, long time) {
        if (example == null) {
            return cohortSubject == null ? null : reports.bare(cohortSubject, time);
        }
        Report.Subject subject = cohortSubject != null ? cohortSubject : reports.subjects.of(example, example.kind());
        return subject.ignored() ? reports.bare(subject, time) : reports.rejection(example, subject);
    }

    @Nullable
    Batch opened(RejectionWatch watch, Report report, long members) {
        Batch batch = ledger.open(report, members);
        synchronized (open) {
            if (batch != null && open.add(watch) && open.size() > MAX_OPEN) {
                open.remove(open.iterator().next());
                ledger.droppedWatches(1);
            }
        }
        return batch;
    }

    void closed(RejectionWatch watch, Batch batch, IncidentState state, long incidents, boolean last) {
        ledger.close(batch, state, incidents);
        if (last) {
            synchronized (open) {
                open.remove(watch);
            }
        }
    }
}

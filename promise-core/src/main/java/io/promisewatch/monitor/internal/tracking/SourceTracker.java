package io.promisewatch.monitor.internal.tracking;

import io.promisewatch.monitor.PendingWork;
import io.promisewatch.monitor.internal.config.MonitorConfig;
import io.promisewatch.monitor.internal.intake.FutureAgent;
import io.promisewatch.monitor.internal.intake.PendingSource;
import io.promisewatch.monitor.internal.report.PendingDump;
import io.promisewatch.monitor.internal.report.ReportBuilder;
import io.promisewatch.monitor.internal.store.IncidentStore;
import io.promisewatch.monitor.internal.support.HeapShare;
import java.lang.ref.ReferenceQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Counts the pending sources, and finds those that are stuck, or were collected while something waited for them. */
public final class SourceTracker {
    private static final int MAX_IN_NURSERY = HeapShare.of(65_536);
    private static final int MAX_WATCHED = HeapShare.of(250_000);

    /** Every watch is looked at this many times within the threshold. */
    private static final int SCANS_PER_THRESHOLD = 100;

    final MonitorConfig config;
    final ReportBuilder reports;
    final IncidentStore store;
    final Faults faults;
    private final Nursery nursery;
    private final RecentFutures recent;
    private final ReferenceQueue<PendingSource> collected = new ReferenceQueue<>();
    private final Set<SourceWatch> watched = ConcurrentHashMap.newKeySet();
    private final AtomicLong promoted = new AtomicLong();
    private long scannedAt;
    private long agedAt = System.nanoTime();

    public SourceTracker(
            MonitorConfig config, ReportBuilder reports, IncidentStore store, Sweeper sweeper, Faults faults) {
        this.faults = faults;
        this.config = config;
        this.reports = reports;
        this.store = store;
        this.nursery = new Nursery(
                MAX_IN_NURSERY / 2,
                MAX_IN_NURSERY,
                sweeper,
                faults,
                (ticket, hurried) -> ((SourceTicket) ticket).promote(this));
        this.recent = new RecentFutures(sweeper::wake);
        this.scannedAt = config.now();
    }

    public PendingSource.Ticket track(PendingSource source) {
        SourceTicket ticket = new SourceTicket(source);
        nursery.add(ticket);
        return ticket;
    }

    /** See {@code MonitorIntake.pendingSoon}. */
    public @Nullable Object trackSoon(Object note, Predicate<Object> isOver) {
        return recent.add(note, isOver);
    }

    /** See {@code MonitorIntake.admitsPending}. */
    public boolean admits() {
        boolean room = promoted.get() < MAX_WATCHED;
        if (!room) {
            store.droppedWatches(1);
        }
        return room;
    }

    /** Beyond the limit a watch only counts its promise, until that settles. The agent asks before it adds a future. */
    SourceWatch watch(PendingSource source) {
        SourceWatch watch = new SourceWatch(this, source, collected);
        promoted.incrementAndGet();
        if (watched.size() < MAX_WATCHED || source.futureType() != null) {
            watched.add(watch);
        } else {
            store.droppedWatches(1);
        }
        return watch;
    }

    void unwatch(SourceWatch watch) {
        watched.remove(watch);
        promoted.decrementAndGet();
    }

    public long pending() {
        // The lock keeps a sweep from moving sources past the count.
        synchronized (nursery) {
            trackRecent();
            return nursery.size() + promoted.get();
        }
    }

    public void sweep(boolean thorough) {
        long now = config.now();
        // Sweeps that were brought forward age nothing, or a burst would be promoted for being one.
        long realTime = System.nanoTime();
        boolean ages = realTime - agedAt >= config.tick() / 2;
        agedAt = ages ? realTime : agedAt;
        synchronized (nursery) {
            trackRecent();
            nursery.sweep(thorough ? Nursery.Promotion.ALL : ages ? Nursery.Promotion.AGED : Nursery.Promotion.NONE);
        }
        if (thorough || now - scannedAt >= Math.min(config.stuckAfter() / SCANS_PER_THRESHOLD, 1_000_000_000)) {
            scannedAt = now;
            watched.forEach(watch -> visit(watch, () -> watch.check(now)));
        }
        while (collected.poll() instanceof SourceWatch watch) {
            visit(watch, () -> watch.collected(now));
        }
    }

    /** A watch that has a fault ends. */
    private void visit(SourceWatch watch, Runnable work) {
        if (!faults.isolate(work)) {
            watch.settled();
            store.droppedWatches(1);
        }
    }

    private void trackRecent() {
        recent.drain(note -> faults.isolate(() -> FutureAgent.current().watchIfPending(note)));
    }

    /** What is pending when an application ends is no incident, unless it was one already. */
    public void loseAll() {
        sweep(true);
        watched.forEach(SourceWatch::abandon);
    }

    public boolean isIdle() {
        return watched.isEmpty() && nursery.isEmpty() && recent.isEmpty();
    }

    /** Returns what is pending now. The sources that are still in the nursery get their watches first. */
    public PendingWork dump() {
        synchronized (nursery) {
            trackRecent();
            nursery.sweep(Nursery.Promotion.ALL);
        }
        PendingDump dump = new PendingDump(reports.stitcher());
        long now = config.now();
        watched.forEach(watch -> visit(watch, () -> watch.addTo(dump, now)));
        return dump.build();
    }
}

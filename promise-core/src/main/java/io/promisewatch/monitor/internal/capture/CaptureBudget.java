package io.promisewatch.monitor.internal.capture;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The time that adaptive tracing may spend on whole stacks: a bucket that fills at 1% of the wall clock. Any step may
 * use the upper half, a chain that began captured may go on to the last quarter, and that is kept for sites that have
 * failed. The monitor's thread refills it, so that no step reads a clock to learn that it may not be captured.
 */
final class CaptureBudget {
    private static final long CAPACITY = TimeUnit.MILLISECONDS.toNanos(100);
    private static final int PERCENT = 100;

    /** A longer capture was interrupted by class loading, the collector or another thread. */
    private static final long MAX_CHARGE = TimeUnit.MICROSECONDS.toNanos(200);

    /** What a capture costs after it is taken: two more clock reads, and collecting it. */
    private static final long OVERHEAD = 250;

    private static final long WANTED_FOR = TimeUnit.MINUTES.toNanos(10);
    private static final int MAX_WANTED = 1_000;

    private final AtomicLong credit = new AtomicLong(CAPACITY);
    private final Map<CallSite, Long> wantedSince = new HashMap<>();
    private volatile boolean anyWanted;
    private long refilledAt = System.nanoTime();

    /** Whether any step that follows an uncaptured one could be captured now. */
    boolean isOpen() {
        return credit.get() > (anyWanted ? 0 : CAPACITY / 2);
    }

    boolean allows(TraceStep parent, CallSite site) {
        return credit.get() > (site.wanted ? 0 : parent.isCaptured() ? CAPACITY / 4 : CAPACITY / 2);
    }

    void charge(long nanos) {
        credit.addAndGet(-Math.min(nanos, MAX_CHARGE) - OVERHEAD);
    }

    /** Returns whether the bucket is full. */
    synchronized boolean refill() {
        long now = System.nanoTime();
        long earned = (now - refilledAt) / PERCENT;
        refilledAt = now;
        wantedSince.entrySet().removeIf(entry -> {
            entry.getKey().wanted = now - entry.getValue() < WANTED_FOR;
            return !entry.getKey().wanted;
        });
        anyWanted = !wantedSince.isEmpty();
        return credit.updateAndGet(left -> Math.min(CAPACITY, left + earned)) == CAPACITY;
    }

    synchronized void want(CallSite site, boolean wanted) {
        if (!wanted) {
            wantedSince.remove(site);
            site.wanted = false;
        } else if (wantedSince.size() < MAX_WANTED) {
            wantedSince.put(site, System.nanoTime());
            site.wanted = true;
        }
        anyWanted = !wantedSince.isEmpty();
    }
}

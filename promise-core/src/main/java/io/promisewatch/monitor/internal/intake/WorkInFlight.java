package io.promisewatch.monitor.internal.intake;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.monitor.internal.support.HeapShare;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The futures and tasks that were started under one monitor, for a test that must not end before they have. */
public final class WorkInFlight {
    private static final int MAX_ENTRIES = HeapShare.of(100_000);
    private static final int FIRST_PURGE_AT = 256;
    private static final long PAUSE_NANOS = 500_000;

    /** A future is complete a moment before its dependents have heard, so one quiet look proves too little. */
    private static final int QUIET_LOOKS = 3;

    /** Enough for an executor to start a thread on a busy machine. */
    private static final long UNCLAIMED_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    private static final int MAX_UNCLAIMED = 100;

    @GuardedBy("this")
    private final List<Work> entries = new ArrayList<>();

    @GuardedBy("this")
    private int untilPurge = FIRST_PURGE_AT;

    /** One future or task. */
    public interface Work {
        /** Whether it has its outcome, which is final. */
        boolean isDone();

        /** Whether it can be expected to end by itself, unlike a signal or a periodic job. */
        boolean isUnderWay();

        /** Whether it waits for a task that no thread has begun and no pool is known to hold, as after {@code shutdownNow}. */
        default boolean isUnclaimed() {
            return false;
        }
    }

    /** Beyond the limit, work is not waited for. */
    public synchronized void add(Work work) {
        if (--untilPurge <= 0) {
            entries.removeIf(Work::isDone);
            untilPurge = Math.max(FIRST_PURGE_AT, entries.size());
        }
        if (entries.size() < MAX_ENTRIES) {
            entries.add(work);
        }
    }

    /** Waits until nothing is under way but unclaimed tasks, or {@code System.nanoTime()} reaches the deadline. What is left is forgotten. */
    public void awaitRest(long deadline) {
        long claimedAt = System.nanoTime();
        for (int quiet = isEmpty() ? QUIET_LOOKS : 0; quiet < QUIET_LOOKS && deadline - System.nanoTime() > 0; ) {
            long lookedAt = System.nanoTime();
            List<Work> open = firstUnderWay();
            if (open.size() > MAX_UNCLAIMED || !open.stream().allMatch(Work::isUnclaimed)) {
                claimedAt = System.nanoTime();
            }
            quiet = open.isEmpty() || lookedAt - claimedAt > UNCLAIMED_NANOS ? quiet + 1 : 0;
            LockSupport.parkNanos(PAUSE_NANOS);
        }
        synchronized (this) {
            entries.clear();
        }
    }

    private synchronized boolean isEmpty() {
        return entries.isEmpty();
    }

    private synchronized List<Work> firstUnderWay() {
        entries.removeIf(Work::isDone);
        return entries.stream()
                .filter(Work::isUnderWay)
                .limit(MAX_UNCLAIMED + 1)
                .toList();
    }
}

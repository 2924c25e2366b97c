package io.promisewatch.internal.schedule;

import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Waits for a moment without parking, since putting a thread to sleep and waking it takes longer than many tasks do. Each
 * spin that is in vain doubles the number of waits that go without one, so waits for I/O pay under a microsecond each.
 */
final class BriefSpin {
    static final long NANOS = 30_000;
    private static final int MAX_SKIPPED = 63;

    private final LongSupplier clock;

    // Without synchronisation: they need only be roughly right.
    private int toSkip;
    private int skippedAfterNextMiss;

    BriefSpin(LongSupplier clock) {
        this.clock = clock;
    }

    /** Returns when the condition holds, after {@link #NANOS}, or at once. */
    void until(BooleanSupplier done) {
        int left = toSkip;
        if (left > 0) {
            toSkip = left - 1;
            return;
        }
        long start = clock.getAsLong();
        while (!done.getAsBoolean()) {
            if (clock.getAsLong() - start >= NANOS) {
                toSkip = skippedAfterNextMiss;
                skippedAfterNextMiss = Math.min(2 * toSkip + 1, MAX_SKIPPED);
                return;
            }
            Thread.onSpinWait();
        }
        skippedAfterNextMiss = 0;
    }
}

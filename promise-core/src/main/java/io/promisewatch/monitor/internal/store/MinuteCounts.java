package io.promisewatch.monitor.internal.store;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Counts for each minute of the last hour. Time must not run backwards. */
final class MinuteCounts {
    static final Duration STEP = Duration.ofMinutes(1);
    private static final int STEPS = 60;

    private final long[] counts = new long[STEPS];
    private long latestMinute;

    static Instant start(Instant now) {
        return Instant.ofEpochSecond((minute(now) - STEPS + 1) * STEP.toSeconds());
    }

    void add(Instant now, long count) {
        advance(now);
        counts[(int) (latestMinute % STEPS)] += count;
    }

    List<Long> until(Instant now) {
        advance(now);
        List<Long> oldestFirst = new ArrayList<>(STEPS);
        for (int i = 1; i <= STEPS; i++) {
            oldestFirst.add(counts[(int) ((latestMinute + i) % STEPS)]);
        }
        return List.copyOf(oldestFirst);
    }

    private void advance(Instant now) {
        long minute = minute(now);
        for (long passed = Math.max(latestMinute, minute - STEPS) + 1; passed <= minute; passed++) {
            counts[(int) (passed % STEPS)] = 0;
        }
        latestMinute = minute;
    }

    private static long minute(Instant time) {
        return time.getEpochSecond() / STEP.toSeconds();
    }
}

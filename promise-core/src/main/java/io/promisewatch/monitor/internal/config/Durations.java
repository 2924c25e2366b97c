package io.promisewatch.monitor.internal.config;

import java.time.Duration;

/** Durations as the library counts and prints them. */
public final class Durations {

    /** About 73 years: for ever, yet safe to add to a {@code nanoTime} and to compare by subtraction. */
    private static final Duration LONGEST = Duration.ofNanos(Long.MAX_VALUE / 4);

    private Durations() {}

    /** Returns the nanoseconds of an argument, or throws an exception that names it. */
    public static long nanos(Duration duration, String parameter) {
        if (duration == null) {
            throw new NullPointerException(parameter + " is null");
        }
        if (duration.isNegative()) {
            throw new IllegalArgumentException(parameter + " is negative: " + duration);
        }
        return (duration.compareTo(LONGEST) > 0 ? LONGEST : duration).toNanos();
    }

    /** Returns a text such as {@code 200 ms} or {@code 30 s}. */
    public static String format(long nanos) {
        long millis = nanos / 1_000_000;
        return millis >= 10_000 || (millis > 0 && millis % 1000 == 0) ? millis / 1000 + " s" : millis + " ms";
    }

    /** Like {@link #format}, for a time that was sampled, whose milliseconds mean nothing once it is seconds long. */
    public static String formatRoughly(long nanos) {
        return format(nanos < 2_000_000_000 ? nanos : nanos - nanos % 1_000_000_000);
    }
}

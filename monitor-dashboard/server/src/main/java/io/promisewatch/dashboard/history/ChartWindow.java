package io.promisewatch.dashboard.history;

import java.time.Duration;
import java.time.Instant;

/** The stretch of time that charts cover, up to now. */
public record ChartWindow(int stepSeconds, int steps) {

    public static final ChartWindow HOUR = new ChartWindow(60, 60);
    public static final ChartWindow DAY = new ChartWindow(1800, 48);

    static final int DAY_SECONDS = 86_400;
    private static final int MAX_STEPS = 90;

    /** A window that covers the whole retention: the day, or else one in steps of whole days. */
    public static ChartWindow covering(Duration retention) {
        if (retention.compareTo(Duration.ofDays(1)) <= 0) {
            return DAY;
        }
        int days = (int) retention.minusNanos(1).toDays() + 1;
        int daysInStep = (days + MAX_STEPS - 1) / MAX_STEPS;
        // One more, since the last step has only begun.
        return new ChartWindow(daysInStep * DAY_SECONDS, (days + daysInStep - 1) / daysInStep + 1);
    }

    /** The step of the stored series that this window is drawn from. */
    int storedSeconds() {
        return Math.min(stepSeconds, DAY_SECONDS);
    }

    long firstStep(Instant now) {
        return Math.floorDiv(now.getEpochSecond(), stepSeconds) - steps + 1;
    }

    Instant start(Instant now) {
        return Instant.ofEpochSecond(firstStep(now) * stepSeconds);
    }
}

package io.promisewatch.dashboard.history;

import java.time.Instant;

/** The stretch of time that charts cover, up to now. */
public enum ChartWindow {
    HOUR(60, 60),
    DAY(1800, 48);

    final int stepSeconds;
    final int steps;

    ChartWindow(int stepSeconds, int steps) {
        this.stepSeconds = stepSeconds;
        this.steps = steps;
    }

    long stepAt(Instant time) {
        return Math.floorDiv(time.getEpochSecond(), stepSeconds);
    }

    long firstStep(Instant now) {
        return stepAt(now) - steps + 1;
    }

    Instant start(Instant now) {
        return Instant.ofEpochSecond(firstStep(now) * stepSeconds);
    }
}

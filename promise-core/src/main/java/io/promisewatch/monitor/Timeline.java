package io.promisewatch.monitor;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * The new incidents of the last hour.
 *
 * @param start when the first step began
 * @param step the length of a step
 * @param counts for each kind, a count for each step, oldest first
 */
public record Timeline(Instant start, Duration step, Map<IncidentKind, List<Long>> counts) {

    /** Copies the map. */
    public Timeline {
        counts = Map.copyOf(counts);
    }
}

package io.promisewatch.monitor;

import java.time.Instant;
import java.util.List;

/**
 * All that a monitor knew at one moment.
 *
 * @param time that moment; a problem that changes later has a {@link Problem#lastChanged} that is not before it
 * @param totals the exact counts
 * @param timeline the last hour
 * @param problems at most 500: alarms first, then the last seen first
 */
public record Overview(Instant time, Totals totals, Timeline timeline, List<Problem> problems) {

    /** Copies the problems. */
    public Overview {
        problems = List.copyOf(problems);
    }
}

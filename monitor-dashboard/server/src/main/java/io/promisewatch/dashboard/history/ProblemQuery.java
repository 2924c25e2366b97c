package io.promisewatch.dashboard.history;

import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which problems a list shows, and how.
 *
 * @param window of the charts; if null, the day where it shows more than the hour
 */
public record ProblemQuery(
        @Nullable String application,
        @Nullable ProblemKind kind,
        Set<TriageStatus> statuses,
        @Nullable String text,
        @Nullable Instant since,
        Sort sort,
        int limit,
        @Nullable ChartWindow window) {

    /** The order within alarms, and within the rest: greatest first. */
    public enum Sort {
        LAST_SEEN("last_seen"),
        FIRST_SEEN("first_seen"),
        COUNT("incidents");

        final String column;

        Sort(String column) {
            this.column = column;
        }
    }
}

package io.promisewatch.monitor;

import java.util.Map;

/**
 * A monitor's exact counts. They include what the limits of its store left out.
 *
 * @param rejections the failures that began, handled or not; cancellations are none
 * @param pending the promises that are waiting for an outside event now, not counting the steps derived from them
 * @param ignored the incidents that an ignore rule suppressed
 * @param kinds the incidents of each kind
 * @param dropped what the limits left out
 */
public record Totals(long rejections, long pending, long ignored, Map<IncidentKind, Counts> kinds, Dropped dropped) {

    /** Copies the map. */
    public Totals {
        kinds = Map.copyOf(kinds);
    }

    /** Returns the incidents of all kinds. */
    public Counts incidents() {
        return kinds.values().stream().reduce(Counts.ZERO, Counts::plus);
    }

    /** Returns the incidents of one kind. */
    public Counts incidents(IncidentKind kind) {
        return kinds.getOrDefault(kind, Counts.ZERO);
    }

    /**
     * What the limits left out.
     *
     * @param problems problems evicted from the store
     * @param details incidents counted without their message and trace
     * @param watches pending promises not watched for being stuck, and open incidents not watched for being lost
     * @param logLines alarms that the log's limits left out
     * @param events events that a slow listener missed
     */
    public record Dropped(long problems, long details, long watches, long logLines, long events) {

        /** Returns their sum. */
        public long total() {
            return problems + details + watches + logLines + events;
        }
    }
}

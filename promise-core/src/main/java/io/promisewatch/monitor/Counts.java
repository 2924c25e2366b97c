package io.promisewatch.monitor;

/**
 * Incidents, by what has become of them.
 *
 * @param open how many may yet be handled
 * @param handled how many turned out well
 * @param lost how many nobody can handle any more
 */
public record Counts(long open, long handled, long lost) {

    static final Counts ZERO = new Counts(0, 0, 0);

    /** Returns how many were reported. */
    public long count() {
        return open + handled + lost;
    }

    Counts plus(Counts other) {
        return new Counts(open + other.open, handled + other.handled, lost + other.lost);
    }
}

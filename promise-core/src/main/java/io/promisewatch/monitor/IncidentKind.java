package io.promisewatch.monitor;

/** What went wrong. */
public enum IncidentKind {
    /** A rejection that no handler has seen after the grace period. */
    UNHANDLED,
    /** A failure that a combinator dropped, or that only a {@code whenComplete} of the application saw. */
    DISCARDED,
    /** A promise that something has waited for past the threshold. */
    STUCK,
    /** A handler that has held a scheduler's thread past the threshold. */
    BLOCKED;

    /** Whether it calls for attention, which all but {@link #DISCARDED} do. */
    public boolean isAlarm() {
        return this != DISCARDED;
    }
}

package io.promisewatch.monitor;

/**
 * Hears of every incident: first that it is reported, then at most once that it is handled or lost.
 *
 * <p>Each listener is called in order on a thread of its own, so one that throws or hangs harms nothing else. If it
 * falls 1,024 events behind it gets them without details; at 16,384 it misses them, and {@link Totals.Dropped#events}
 * counts those.
 */
@FunctionalInterface
public interface IncidentListener {

    /** An incident has opened. */
    void reported(Incident incident);

    /** An open incident turned out well: a handler came late, the promise settled, or the handler returned. */
    default void handled(Incident incident) {}

    /** Nobody can handle an open incident any more: its promise was collected, or the application is ending. */
    default void lost(Incident incident) {}
}

package io.promisewatch.monitor;

/** What has become of an incident. It leaves {@link #OPEN} at most once. */
public enum IncidentState {
    /** It may yet be handled. */
    OPEN,
    /** A handler came late, the promise settled at last, or the blocked handler returned. */
    HANDLED,
    /** Nobody can ever handle it. */
    LOST
}

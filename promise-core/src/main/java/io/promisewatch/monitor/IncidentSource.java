package io.promisewatch.monitor;

/** Where an incident began. */
public enum IncidentSource {
    /** In a promise. */
    PROMISE,
    /** In a plain {@code CompletableFuture}, seen by the agent. */
    FUTURE
}

package io.promisewatch.monitor.trace;

/** How much is recorded of where each step was attached. */
public enum TraceMode {
    /**
     * Whole stacks and step timings within a budget of about 1% of a core, and cached call sites beyond it. Sites that
     * have failed get the budget first.
     */
    ADAPTIVE,
    /** Cached call sites only. */
    SITES,
    /** A whole stack for every step, whatever it costs. */
    FULL,
    /** Nothing. Rejections are still tracked. */
    OFF
}

package io.promisewatch.monitor.internal.intake;

/** How long a failure may wait for a handler before it is reported. Its loss is reported at once in any case. */
public enum Patience {
    /** A tenth of the grace period: nobody is expected to come, but a pool's {@code afterExecute} may. */
    SHORT,
    /** The grace period. */
    NORMAL,
    /** Sixty grace periods: the code that holds the future has a line that reads it, and has not got there yet. */
    LONG;

    /** Scales a grace period in nanoseconds, without overflow. */
    public long of(long grace) {
        return switch (this) {
            case SHORT -> grace / 10;
            case NORMAL -> grace;
            case LONG -> Math.max(grace, Math.min(grace, Long.MAX_VALUE / 256) * 60);
        };
    }
}

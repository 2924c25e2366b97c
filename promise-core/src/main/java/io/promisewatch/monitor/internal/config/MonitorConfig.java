package io.promisewatch.monitor.internal.config;

import io.promisewatch.monitor.IncidentListener;
import io.promisewatch.monitor.MessageSanitizer;
import io.promisewatch.monitor.trace.TraceMode;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A monitor's checked settings. Times are nanoseconds, and without a sanitizer messages are hidden. */
public record MonitorConfig(
        boolean enabled,
        TraceMode traces,
        boolean attachTraces,
        long grace,
        long stuckAfter,
        long blockedAfter,
        int logPerMinute,
        System.@Nullable Logger logger,
        @Nullable MessageSanitizer sanitizer,
        List<String> ignoredExceptions,
        List<String> ignoredPackages,
        List<String> includedPackages,
        List<String> excludedPackages,
        List<IncidentListener> listeners,
        LongSupplier ticker,
        boolean shutdownHook) {

    public long now() {
        return ticker.getAsLong();
    }

    /** Returns the time between two sweeps: a quarter of the shortest threshold, within 5 to 100 ms. */
    public long tick() {
        long shortest = Math.min(grace, Math.min(stuckAfter, blockedAfter));
        return Math.max(5_000_000, Math.min(100_000_000, shortest / 4));
    }
}

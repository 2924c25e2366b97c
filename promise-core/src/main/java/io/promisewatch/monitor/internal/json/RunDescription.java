package io.promisewatch.monitor.internal.json;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a monitor says of the process that it watches. The endpoint and a push share it, which is how the service knows
 * that they speak of one run, and counts it once.
 *
 * @param application null if no setting names it and the monitor does not push
 * @param traceUrl the template of links to a tracing system
 * @param sourceUrl the template of links to the source code
 */
public record RunDescription(
        String id,
        Instant startedAt,
        @Nullable String application,
        @Nullable String version,
        @Nullable String commit,
        @Nullable String traceUrl,
        @Nullable String sourceUrl) {

    /** Fills in what a monitor that the application built by itself was not told. */
    public RunDescription orElse(String defaultApplication, @Nullable String defaultTraceUrl) {
        return new RunDescription(
                id,
                startedAt,
                application != null ? application : defaultApplication,
                version,
                commit,
                traceUrl != null ? traceUrl : defaultTraceUrl,
                sourceUrl);
    }
}

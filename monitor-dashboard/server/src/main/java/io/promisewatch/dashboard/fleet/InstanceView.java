package io.promisewatch.dashboard.fleet;

import io.promisewatch.dashboard.history.InstanceSnapshot;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An instance as {@code /api/instances} shows it. Every component's name is a JSON field. */
public record InstanceView(
        String url,
        @Nullable String application,
        @Nullable String runId,
        @Nullable Instant startedAt,
        InstanceStatus status,
        @Nullable String cause,
        @Nullable Instant lastPoll,
        @Nullable Instant lastSuccess,
        @Nullable Long pollMillis,
        @Nullable Long open) {

    static InstanceView waiting(String url) {
        return new InstanceView(url, null, null, null, InstanceStatus.WAITING, null, null, null, null, null);
    }

    /** With the run that answered at {@code time}. */
    InstanceView heard(InstanceSnapshot.RunIdentity run, Instant time) {
        return new InstanceView(
                url, run.application(), run.runId(), run.startedAt(), status, cause, lastPoll, time, pollMillis, open);
    }

    InstanceView polled(
            InstanceStatus health, @Nullable String why, Instant time, long millis, @Nullable Long openNow) {
        return new InstanceView(url, application, runId, startedAt, health, why, time, lastSuccess, millis, openNow);
    }
}

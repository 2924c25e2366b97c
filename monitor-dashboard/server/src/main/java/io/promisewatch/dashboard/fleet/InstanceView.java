package io.promisewatch.dashboard.fleet;

import io.promisewatch.dashboard.history.InstanceSnapshot;
import io.promisewatch.dashboard.history.RunFacts;
import io.promisewatch.dashboard.history.RunHistory;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An instance as {@code /api/instances} shows it. Every component's name is a JSON field.
 *
 * @param pushed whether it is known only by its pushes
 */
public record InstanceView(
        String url,
        @Nullable String application,
        @Nullable String runId,
        @Nullable Instant startedAt,
        @Nullable String release,
        @Nullable String agent,
        RunFacts.@Nullable AgentDetail agentDetail,
        boolean pushed,
        InstanceStatus status,
        @Nullable String cause,
        @Nullable Instant lastPoll,
        @Nullable Instant lastSuccess,
        @Nullable Long pollMillis,
        @Nullable Long open) {

    private static final int MISSED_PUSHES = 3;
    private static final Duration PUSH_PATIENCE = Duration.ofSeconds(15);

    static InstanceView waiting(String url) {
        return new InstanceView(
                url, null, null, null, null, null, null, false, InstanceStatus.WAITING, null, null, null, null, null);
    }

    static InstanceView pushing(RunHistory.StoredRun run, Instant now) {
        RunFacts facts = run.facts();
        InstanceView view = waiting(run.origin().instance()).heard(run.origin(), facts, run.heard());
        if (run.ended()) {
            return view.polled(
                    InstanceStatus.ENDED,
                    facts.last() ? facts.gap() : "it went silent without a last push",
                    null,
                    null,
                    null);
        }
        boolean overdue = now.isAfter(run.heard().plus(PUSH_PATIENCE).plusMillis(MISSED_PUSHES * facts.pushMillis()));
        return overdue
                ? view.polled(InstanceStatus.DOWN, "its pushes have stopped", null, null, null)
                : view.polled(InstanceStatus.UP, facts.gap(), null, null, run.open());
    }

    /** With the run that reported at {@code time}. */
    InstanceView heard(InstanceSnapshot.RunIdentity run, RunFacts facts, Instant time) {
        return new InstanceView(
                url,
                run.application(),
                run.runId(),
                run.startedAt(),
                facts.release(),
                facts.agent(),
                facts.agentDetail(),
                url.startsWith(InstanceSnapshot.RunIdentity.PUSHED),
                status,
                cause,
                lastPoll,
                time,
                pollMillis,
                open);
    }

    InstanceView polled(
            InstanceStatus outcome,
            @Nullable String why,
            @Nullable Instant time,
            @Nullable Long millis,
            @Nullable Long openNow) {
        return new InstanceView(
                url,
                application,
                runId,
                startedAt,
                release,
                agent,
                agentDetail,
                pushed,
                outcome,
                why,
                time,
                lastSuccess,
                millis,
                openNow);
    }
}

package io.promisewatch.dashboard.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An instance's list, polled or pushed, and checked. Times are on the service's clock, and counts are cumulative for the run.
 *
 * @param problems may leave out those that have not changed
 */
public record InstanceSnapshot(
        RunIdentity origin,
        Instant time,
        RunFacts facts,
        @Nullable String traceUrl,
        @Nullable String sourceUrl,
        CumulativeTotals totals,
        Map<ProblemKind, Arrivals> timeline,
        List<ProblemReading> problems) {

    /** The run that reported, and the base URL that it answered at or, for a push, its host after {@link #PUSHED}. */
    public record RunIdentity(
            String instance,
            String application,
            String runId,
            @Nullable Instant startedAt) {

        public static final String PUSHED = "push://";

        boolean isPushed() {
            return instance.startsWith(PUSHED);
        }

        /** The service's id for a fingerprint: the same on every instance of the application and on every replica. */
        public String problemId(String fingerprint) {
            try {
                byte[] key = (fingerprint + ' ' + application).getBytes(UTF_8);
                return HexFormat.of()
                        .formatHex(MessageDigest.getInstance("SHA-256").digest(key), 0, 8);
            } catch (NoSuchAlgorithmException e) {
                throw new IllegalStateException("Every JDK has SHA-256", e);
            }
        }
    }

    /** A problem as one run sees it. */
    public record ProblemReading(
            String fingerprint,
            @Nullable String formerFingerprint,
            ProblemKind kind,
            Description description,
            StateCounts counts,
            long firstIncident,
            Instant firstSeen,
            Instant lastSeen,
            Arrivals arrivals) {}

    /** The words of a problem's latest incident. */
    public record Description(
            @Nullable String source,
            @Nullable String exception,
            @Nullable String message,
            @Nullable String site,
            @Nullable String droppedAt,
            @Nullable String futureType) {}

    /** New incidents in each step from {@code start} on. */
    public record Arrivals(Instant start, long stepSeconds, List<Long> counts) {}

    /** An incident with its trace; {@code body} is the endpoint's JSON. */
    public record IncidentSample(long number, Instant time, boolean closed, boolean full, String body) {}
}

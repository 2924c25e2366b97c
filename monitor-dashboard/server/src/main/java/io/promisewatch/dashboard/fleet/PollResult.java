package io.promisewatch.dashboard.fleet;

import io.promisewatch.dashboard.history.CumulativeTotals;
import io.promisewatch.dashboard.history.InstanceSnapshot;
import io.promisewatch.dashboard.history.ProblemKind;
import io.promisewatch.dashboard.history.StateCounts;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An instance's list, checked.
 *
 * @param cursor the instance's own time, to send as the next {@code since}
 * @param skew what to add to the instance's times to put them on the service's clock
 * @param gap why the list may not show all that went wrong
 */
record PollResult(InstanceSnapshot report, Instant cursor, Duration skew, long open, Optional<String> gap) {

    private static final int MAX_PROBLEMS = 10_000;
    private static final int MAX_STEPS = 1440;
    private static final int MAX_NAME = 200;
    private static final int MAX_TEXT = 2000;
    private static final Pattern FINGERPRINT = Pattern.compile("[\\w-]{1,64}");

    /** Reads an answer that was made between {@code sent} and {@code received}. */
    static PollResult parse(byte[] body, String url, Instant sent, Instant received) {
        JsonField list = JsonField.parse(body);
        if (list.get("schema").count() != 1) {
            throw list.get("schema").mustBe("1; this instance needs a newer service");
        }
        Instant cursor = list.get("time").instant();
        Instant time = cursor.isBefore(sent) ? sent : cursor.isAfter(received) ? received : cursor;
        TimeShiftingReader reader = new TimeShiftingReader(list.get("timeline"), time, Duration.between(cursor, time));

        List<InstanceSnapshot.ProblemReading> problems = list.get("problems").items(MAX_PROBLEMS).stream()
                .map(reader::problem)
                .toList();
        CumulativeTotals totals = totals(list.get("totals").object());
        InstanceSnapshot report = new InstanceSnapshot(
                origin(list.get("instance"), url),
                time,
                traceUrl(list.get("traceUrl")),
                totals,
                reader.timeline(),
                problems);
        return new PollResult(
                report,
                cursor,
                reader.skew,
                totals.kinds().values().stream().mapToLong(StateCounts::open).sum(),
                gap(list, problems.size()));
    }

    private static Optional<String> gap(JsonField list, int listed) {
        if (!list.get("enabled").isAbsent() && !list.get("enabled").isTrue()) {
            return Optional.of("its monitor is off, so it reports nothing: promisewatch.monitor.enabled is false");
        }
        long unlisted = list.get("matched").optionalCount() - listed;
        return unlisted > 0
                ? Optional.of(unlisted + " problems were past the endpoint's limit and are missing")
                : Optional.empty();
    }

    private static InstanceSnapshot.RunIdentity origin(JsonField instance, String url) {
        String application = instance.get("application").optionalText(MAX_NAME);
        JsonField startedAt = instance.get("startedAt");
        return new InstanceSnapshot.RunIdentity(
                url,
                application == null || application.isBlank() ? "unnamed" : application,
                instance.get("runId").text(MAX_NAME),
                startedAt.isAbsent() ? null : startedAt.instant());
    }

    /** The page makes a link of it, so only web addresses pass. */
    private static @Nullable String traceUrl(JsonField field) {
        String url = field.optionalText(MAX_TEXT);
        return url != null && url.matches("(?i)https?://\\S+") ? url : null;
    }

    private static CumulativeTotals totals(JsonField totals) {
        Map<ProblemKind, StateCounts> kinds = new EnumMap<>(ProblemKind.class);
        for (ProblemKind kind : ProblemKind.values()) {
            JsonField counts = totals.get("kinds").get(kind.label());
            kinds.put(kind, counts.isAbsent() ? StateCounts.ZERO : counts(counts));
        }
        Map<String, Long> dropped = new HashMap<>();
        CumulativeTotals.DROPPED.forEach(
                key -> dropped.put(key, totals.get("dropped").get(key).optionalCount()));
        return new CumulativeTotals(
                totals.get("rejections").optionalCount(),
                totals.get("pending").optionalCount(),
                totals.get("ignored").optionalCount(),
                kinds,
                dropped);
    }

    private static StateCounts counts(JsonField field) {
        return new StateCounts(
                        field.get("count").count(),
                        field.get("handled").optionalCount(),
                        field.get("lost").optionalCount())
                .consistent();
    }

    /** Reads what has times in it. */
    private static final class TimeShiftingReader {
        private final JsonField timeline;
        private final Instant time;
        private final Duration skew;
        private final Instant start;
        private final long stepSeconds;

        TimeShiftingReader(JsonField timeline, Instant time, Duration skew) {
            this.timeline = timeline;
            this.time = time;
            this.skew = skew;
            this.start = timeline.isAbsent() ? time : instant(timeline.get("start"));
            this.stepSeconds = timeline.get("stepSeconds").optionalCount();
            if (stepSeconds > Duration.ofDays(1).toSeconds()) {
                throw timeline.get("stepSeconds").mustBe("at most a day");
            }
        }

        Map<ProblemKind, InstanceSnapshot.Arrivals> timeline() {
            Map<ProblemKind, InstanceSnapshot.Arrivals> byKind = new EnumMap<>(ProblemKind.class);
            for (ProblemKind kind : ProblemKind.values()) {
                byKind.put(kind, arrivals(timeline.get("counts").get(kind.label())));
            }
            return byKind;
        }

        InstanceSnapshot.ProblemReading problem(JsonField problem) {
            String fingerprint = problem.get("id").text(MAX_NAME);
            if (!FINGERPRINT.matcher(fingerprint).matches()) {
                throw problem.get("id").mustBe("1 to 64 letters, digits, '_' or '-'");
            }
            JsonField kind = problem.get("kind");
            return new InstanceSnapshot.ProblemReading(
                    fingerprint,
                    ProblemKind.of(kind.text(MAX_NAME))
                            .orElseThrow(() -> kind.mustBe("unhandled, discarded, stuck or blocked")),
                    new InstanceSnapshot.Description(
                            problem.get("source").optionalText(MAX_NAME),
                            problem.get("exception").optionalText(MAX_TEXT),
                            problem.get("message").optionalText(MAX_TEXT),
                            problem.get("site").optionalText(MAX_TEXT)),
                    counts(problem),
                    problem.get("firstIncident").optionalCount(),
                    instant(problem.get("firstSeen")),
                    instant(problem.get("lastSeen")),
                    arrivals(problem.get("activity")));
        }

        private InstanceSnapshot.Arrivals arrivals(JsonField counts) {
            return new InstanceSnapshot.Arrivals(
                    start,
                    stepSeconds,
                    counts.optionalItems(MAX_STEPS).stream()
                            .map(JsonField::count)
                            .toList());
        }

        private Instant instant(JsonField field) {
            Instant shifted = field.instant().plus(skew);
            return shifted.isAfter(time) ? time : shifted.isBefore(Instant.EPOCH) ? Instant.EPOCH : shifted;
        }
    }
}

package io.promisewatch.dashboard.fleet;

import static java.util.Objects.requireNonNullElse;

import io.promisewatch.dashboard.history.CumulativeTotals;
import io.promisewatch.dashboard.history.InstanceSnapshot;
import io.promisewatch.dashboard.history.ProblemKind;
import io.promisewatch.dashboard.history.RunFacts;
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
 * An instance's list, checked. A push has the same form, with more in it.
 *
 * @param cursor the instance's own time, to send as the next {@code since}
 * @param skew what to add to the instance's times to put them on the service's clock
 * @param incidents those that came within the list, by fingerprint
 */
record PollResult(
        InstanceSnapshot report,
        Instant cursor,
        Duration skew,
        long open,
        Map<String, List<InstanceSnapshot.IncidentSample>> incidents) {

    private static final int MAX_PROBLEMS = 10_000;
    private static final int MAX_STEPS = 1440;
    private static final int MAX_KINDS_OF_FUTURE = 50;
    private static final long MAX_PUSH_MILLIS = 60_000;
    private static final int MAX_NAME = 200;
    private static final int MAX_TEXT = 2000;
    private static final Pattern FINGERPRINT = Pattern.compile("[\\w-]{1,64}");

    /** Reads an answer that was made between {@code sent} and {@code received}. */
    static PollResult parse(byte[] body, String url, Instant sent, Instant received) {
        return read(JsonField.parse(body), url, sent, received);
    }

    /** Reads a push. Its host stands for a URL. */
    static PollResult parsePush(byte[] body, Instant sent, Instant received) {
        JsonField list = JsonField.parse(body);
        String host = requireNonNullElse(list.get("push").get("host").optionalText(MAX_NAME), "unknown");
        return read(list, InstanceSnapshot.RunIdentity.PUSHED + host, sent, received);
    }

    Optional<String> gap() {
        return Optional.ofNullable(report.facts().gap());
    }

    private static PollResult read(JsonField list, String url, Instant sent, Instant received) {
        if (list.get("schema").count() != 1) {
            throw list.get("schema").mustBe("1; this instance needs a newer service");
        }
        Instant cursor = list.get("time").instant();
        Instant time = cursor.isBefore(sent) ? sent : cursor.isAfter(received) ? received : cursor;
        TimeShiftingReader reader = new TimeShiftingReader(list.get("timeline"), time, Duration.between(cursor, time));

        SkippedItems skipped = new SkippedItems();
        Map<String, List<InstanceSnapshot.IncidentSample>> incidents = new HashMap<>();
        List<JsonField> listed = list.get("problems").items(MAX_PROBLEMS);
        List<InstanceSnapshot.ProblemReading> problems = skipped.readEach(listed, item -> {
            InstanceSnapshot.ProblemReading problem = reader.problem(item);
            if (!item.get("incidents").isAbsent()) {
                incidents.put(problem.fingerprint(), IncidentReader.read(item, reader.skew, skipped));
            }
            return problem;
        });
        CumulativeTotals totals = totals(list.get("totals").object());
        InstanceSnapshot report = new InstanceSnapshot(
                origin(list.get("instance"), url),
                time,
                facts(list, gap(list, listed.size()).or(skipped::note).orElse(null)),
                webUrl(list.get("traceUrl")),
                webUrl(list.get("sourceUrl")),
                totals,
                reader.timeline(),
                problems);
        return new PollResult(
                report,
                cursor,
                reader.skew,
                totals.kinds().values().stream().mapToLong(StateCounts::open).sum(),
                incidents);
    }

    private static RunFacts facts(JsonField list, @Nullable String gap) {
        JsonField detail = list.get("agentDetail");
        List<String> watched = detail.get("watched").optionalItems(MAX_KINDS_OF_FUTURE).stream()
                .map(kind -> kind.text(MAX_NAME))
                .toList();
        return new RunFacts(
                list.get("instance").get("version").optionalText(MAX_NAME),
                list.get("instance").get("commit").optionalText(MAX_NAME),
                list.get("agent").optionalText(MAX_NAME),
                detail.isAbsent()
                        ? null
                        : new RunFacts.AgentDetail(detail.get("cause").optionalText(MAX_TEXT), watched),
                gap,
                Math.min(MAX_PUSH_MILLIS, list.get("push").get("intervalMillis").optionalCount()),
                list.get("push").get("last").isTrue());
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
    private static @Nullable String webUrl(JsonField field) {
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
                    problem.get("formerId").optionalText(MAX_NAME),
                    ProblemKind.of(kind.text(MAX_NAME))
                            .orElseThrow(() -> kind.mustBe("unhandled, discarded, stuck or blocked")),
                    new InstanceSnapshot.Description(
                            problem.get("source").optionalText(MAX_NAME),
                            problem.get("exception").optionalText(MAX_TEXT),
                            problem.get("message").optionalText(MAX_TEXT),
                            problem.get("site").optionalText(MAX_TEXT),
                            problem.get("droppedAt").optionalText(MAX_TEXT),
                            problem.get("futureType").optionalText(MAX_NAME)),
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

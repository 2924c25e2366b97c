package io.promisewatch.dashboard.history;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The history in the endpoint's shape. Every component's name is a JSON field. */
public final class Views {

    private Views() {}

    /** The list, with what is summed over it. */
    public record Listing(
            Instant time,
            @Nullable String traceUrl,
            Sums totals,
            Timeline timeline,
            long matched,
            List<Problem> problems) {}

    /** The endpoint's totals. */
    public record Sums(
            long rejections,
            long pending,
            long ignored,
            long incidents,
            long open,
            long handled,
            long lost,
            Map<Kind, Counts> kinds,
            Map<String, Long> dropped) {

        static Sums of(Totals totals) {
            Counts all = totals.ofAllKinds();
            return new Sums(
                    totals.rejections(),
                    totals.pending(),
                    totals.ignored(),
                    all.count(),
                    all.open(),
                    all.handled(),
                    all.lost(),
                    totals.kinds(),
                    totals.dropped());
        }
    }

    /** New incidents of each kind in each step. */
    public record Timeline(Instant start, int stepSeconds, Map<Kind, List<Long>> counts) {}

    /** A row of the list. */
    public record Problem(
            String id,
            String application,
            String fingerprint,
            Kind kind,
            @JsonUnwrapped Report.Description description,
            @JsonUnwrapped Counts counts,
            Instant firstSeen,
            Instant lastSeen,
            Instant lastChanged,
            long firstIncident,
            Status status,
            @Nullable Instant statusChanged,
            int instances,
            List<Long> activity) {

        static Problem of(ProblemRow row, Window window, Instant now) {
            return new Problem(
                    row.id,
                    row.application,
                    row.fingerprint,
                    row.kind,
                    row.description,
                    row.counts,
                    row.firstSeen,
                    row.lastSeen,
                    row.lastChanged,
                    row.firstIncident,
                    row.status,
                    row.statusChanged,
                    row.instances,
                    row.activity.over(window, now));
        }
    }

    /** One problem with its evidence. */
    public record Detail(
            @JsonUnwrapped Problem problem, @Nullable String traceUrl, List<SeenOn> seenOn, List<JsonNode> incidents) {}

    /** A problem's incidents at one URL, over all the runs there. */
    public record SeenOn(String instance, long count, Instant lastSeen) {}

    /** The run that last answered at a URL, and when. */
    public record LastRun(Report.Origin origin, Instant heard) {}
}

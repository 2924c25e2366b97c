package io.promisewatch.dashboard.history;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The history in the endpoint's shape. Every component's name is a JSON field. */
public final class HistoryViews {

    private HistoryViews() {}

    /** The list, with what is summed over it. */
    public record Listing(
            Instant time,
            @Nullable String traceUrl,
            TotalsView totals,
            TimelineView timeline,
            long matched,
            List<ProblemView> problems) {}

    /** The endpoint's totals. */
    public record TotalsView(
            long rejections,
            long pending,
            long ignored,
            long incidents,
            long open,
            long handled,
            long lost,
            Map<ProblemKind, StateCounts> kinds,
            Map<String, Long> dropped) {

        static TotalsView of(CumulativeTotals totals) {
            StateCounts all = totals.ofAllKinds();
            return new TotalsView(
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
    public record TimelineView(Instant start, int stepSeconds, Map<ProblemKind, List<Long>> counts) {}

    /** A row of the list. */
    public record ProblemView(
            String id,
            String application,
            String fingerprint,
            ProblemKind kind,
            @JsonUnwrapped InstanceSnapshot.Description description,
            @JsonUnwrapped StateCounts counts,
            Instant firstSeen,
            Instant lastSeen,
            Instant lastChanged,
            long firstIncident,
            TriageStatus status,
            @Nullable Instant statusChanged,
            int instances,
            List<Long> activity) {

        static ProblemView of(ProblemRow row, ChartWindow window, Instant now) {
            return new ProblemView(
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
            @JsonUnwrapped ProblemView problem,
            @Nullable String traceUrl,
            List<SeenOn> seenOn,
            List<JsonNode> incidents) {}

    /** A problem's incidents at one URL, over all the runs there. */
    public record SeenOn(String instance, long count, Instant lastSeen) {}

    /** The run that last answered at a URL, and when. */
    public record LastRun(InstanceSnapshot.RunIdentity origin, Instant heard) {}
}

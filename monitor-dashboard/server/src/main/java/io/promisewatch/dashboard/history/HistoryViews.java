package io.promisewatch.dashboard.history;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The history in the endpoint's shape. Every component's name is a JSON field. */
public final class HistoryViews {

    private HistoryViews() {}

    /**
     * The list, with what is summed over it.
     *
     * @param selection null unless the list was filtered by status
     * @param attention how many alarms are new or regressed
     */
    public record Listing(
            Instant time,
            @Nullable String traceUrl,
            @Nullable String sourceUrl,
            TotalsView totals,
            TimelineView timeline,
            @Nullable SelectionView selection,
            long attention,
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

    /** The sums over the problems of the chosen application and statuses. */
    public record SelectionView(Map<ProblemKind, StateCounts> kinds, TimelineView timeline) {}

    /** A row of the list. */
    public record ProblemView(
            String id,
            String application,
            String fingerprint,
            @Nullable String formerId,
            ProblemKind kind,
            @JsonUnwrapped InstanceSnapshot.Description description,
            @JsonUnwrapped StateCounts counts,
            Instant firstSeen,
            Instant lastSeen,
            Instant lastChanged,
            long firstIncident,
            TriageStatus status,
            @Nullable Instant statusChanged,
            boolean inNextRelease,
            @JsonProperty("new") boolean isNew,
            @Nullable String firstRelease,
            @Nullable String lastRelease,
            int instances,
            List<Long> activity) {

        static ProblemView of(ProblemRow row, ChartWindow window, Instant now) {
            return new ProblemView(
                    row.id,
                    row.application,
                    row.fingerprint,
                    row.formerFingerprint,
                    row.kind,
                    row.description,
                    row.counts,
                    row.firstSeen,
                    row.lastSeen,
                    row.lastChanged,
                    row.firstIncident,
                    row.status,
                    row.statusChanged,
                    row.untilNextRelease && row.status == TriageStatus.RESOLVED,
                    row.kind != ProblemKind.DISCARDED
                            && row.statusChanged == null
                            && row.firstSeen.isAfter(now.minus(ProblemHistory.NEW_FOR)),
                    row.firstRelease,
                    row.lastRelease,
                    row.instances,
                    row.activity.over(window, now));
        }
    }

    /** One problem with its evidence. */
    public record Detail(
            @JsonUnwrapped ProblemView problem,
            @Nullable String traceUrl,
            @Nullable String sourceUrl,
            List<SeenOn> seenOn,
            List<JsonNode> incidents) {}

    /** A problem's incidents at one URL, over all the runs there. */
    public record SeenOn(String instance, long count, Instant lastSeen) {}
}

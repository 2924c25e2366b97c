package io.promisewatch.dashboard.history;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.springframework.jdbc.core.RowCallbackHandler;

/** Adds up rows of problems into the figures and the chart that follow triage. */
final class ProblemSelection implements RowCallbackHandler {

    /** The columns that it reads. The parameter is the window's start: an older problem adds nothing to the chart. */
    static final String COLUMNS =
            "kind, incidents, handled, lost, CASE WHEN last_seen >= ? THEN activity ELSE '' END AS series";

    private final ChartWindow window;
    private final Instant now;
    private final Map<ProblemKind, StateCounts> kinds = new EnumMap<>(ProblemKind.class);
    private final Map<ProblemKind, long[]> steps = new EnumMap<>(ProblemKind.class);

    ProblemSelection(ChartWindow window, Instant now) {
        this.window = window;
        this.now = now;
        for (ProblemKind kind : ProblemKind.values()) {
            kinds.put(kind, StateCounts.ZERO);
            steps.put(kind, new long[window.steps()]);
        }
    }

    @Override
    public void processRow(ResultSet row) throws SQLException {
        add(
                ProblemKind.of(row.getString("kind")).orElseThrow(),
                StateCounts.read(row, ""),
                new ActivitySeries(row.getString("series")));
    }

    void add(ProblemKind kind, StateCounts counts, ActivitySeries activity) {
        kinds.merge(kind, counts, StateCounts::plus);
        activity.addTo(requireNonNull(steps.get(kind)), window, now);
    }

    HistoryViews.SelectionView view() {
        Map<ProblemKind, List<Long>> counts = new EnumMap<>(ProblemKind.class);
        steps.forEach(
                (kind, series) -> counts.put(kind, LongStream.of(series).boxed().toList()));
        return new HistoryViews.SelectionView(
                kinds, new HistoryViews.TimelineView(window.start(now), window.stepSeconds(), counts));
    }
}

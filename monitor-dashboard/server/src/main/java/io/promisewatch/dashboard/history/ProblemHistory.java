package io.promisewatch.dashboard.history;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Questions about the history, and triage. Reads take no lock and never touch one row for each instance. */
@Component
public class ProblemHistory {

    static final String ALARMS_FIRST = "CASE WHEN kind = 'discarded' THEN 1 ELSE 0 END";
    private static final int MAX_SEEN_ON = 1000;

    private final HistoryDatabase database;
    private final JdbcTemplate jdbc;

    ProblemHistory(HistoryDatabase database, JdbcTemplate jdbc) {
        this.database = database;
        this.jdbc = jdbc;
    }

    public HistoryViews.Listing list(ProblemQuery filter) {
        Instant now = database.visibleUntil();
        ApplicationRow sums = sums(filter.application());
        ChartWindow window = window(filter.window(), sums, now);
        Map<ProblemKind, List<Long>> timeline = new EnumMap<>(ProblemKind.class);
        for (ProblemKind kind : ProblemKind.values()) {
            timeline.put(kind, sums.activity(kind).over(window, now));
        }

        Map<String, @Nullable Object> conditions = conditions(filter);
        String where = conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions.keySet());
        Object[] values = conditions.values().toArray();
        Long matched = jdbc.queryForObject("SELECT COUNT(*) FROM problem" + where, Long.class, values);
        List<HistoryViews.ProblemView> problems = jdbc.query(
                "SELECT * FROM problem" + where + " ORDER BY " + ALARMS_FIRST + ", " + filter.sort().column
                        + " DESC, id LIMIT " + filter.limit(),
                (row, index) -> HistoryViews.ProblemView.of(new ProblemRow(row), window, now),
                values);
        return new HistoryViews.Listing(
                now,
                sums.traceUrl,
                HistoryViews.TotalsView.of(sums.totals),
                new HistoryViews.TimelineView(window.start(now), window.stepSeconds, timeline),
                Math.max(requireNonNull(matched), problems.size()),
                problems);
    }

    public Optional<HistoryViews.Detail> find(String id, @Nullable ChartWindow window) {
        Instant now = database.visibleUntil();
        return jdbc.query("SELECT * FROM problem WHERE id = ?", (row, index) -> new ProblemRow(row), id).stream()
                .findFirst()
                .map(row -> new HistoryViews.Detail(
                        HistoryViews.ProblemView.of(row, window(window, sums(null), now), now),
                        sums(row.application).traceUrl,
                        seenOn(id),
                        IncidentSamples.of(id, jdbc)));
    }

    /** Returns false if there is no such problem. */
    public boolean mark(String id, TriageStatus status) {
        return database.write(batch -> {
            Collection<ProblemRow> found = batch.problems(List.of(id)).values();
            found.forEach(problem -> problem.mark(status, batch.now));
            return !found.isEmpty();
        });
    }

    /** How many problems each stored application has. */
    public Map<String, Long> countByApplication() {
        Map<String, Long> counts = new HashMap<>();
        jdbc.queryForList("SELECT name FROM application", String.class).forEach(name -> counts.put(name, 0L));
        jdbc.query("SELECT application, COUNT(*) FROM problem GROUP BY application", (ResultSet row) -> {
            counts.put(row.getString(1), row.getLong(2));
        });
        return counts;
    }

    public Optional<HistoryViews.LastRun> lastRunAt(String instance) {
        return jdbc
                .query(
                        "SELECT * FROM run WHERE instance = ? ORDER BY last_heard DESC LIMIT 1",
                        (row, index) -> new HistoryViews.LastRun(
                                new InstanceSnapshot.RunIdentity(
                                        instance,
                                        row.getString("application"),
                                        row.getString("run_key"),
                                        Columns.optionalInstant(row, "started_at")),
                                Columns.instant(row, "last_heard")),
                        instance)
                .stream()
                .findFirst();
    }

    /** One application's row, or all of them added up. */
    private ApplicationRow sums(@Nullable String name) {
        ApplicationRow sums = new ApplicationRow("");
        List<ApplicationRow> applications = name == null
                ? jdbc.query("SELECT * FROM application", ApplicationRow::read)
                : jdbc.query("SELECT * FROM application WHERE name = ?", ApplicationRow::read, name);
        for (ApplicationRow application : applications) {
            sums.totals = sums.totals.plus(application.totals);
            sums.traceUrl = applications.size() == 1 ? application.traceUrl : null;
            for (ProblemKind kind : ProblemKind.values()) {
                sums.activity(kind).addAll(application.activity(kind));
            }
        }
        return sums;
    }

    private static ChartWindow window(@Nullable ChartWindow asked, ApplicationRow sums, Instant now) {
        if (asked != null) {
            return asked;
        }
        boolean older = Arrays.stream(ProblemKind.values())
                .anyMatch(kind -> sums.activity(kind).reachesBeforeTheHour(now));
        return older ? ChartWindow.DAY : ChartWindow.HOUR;
    }

    /** Each SQL condition with its one parameter. */
    private static Map<String, @Nullable Object> conditions(ProblemQuery filter) {
        ProblemKind kind = filter.kind();
        String text = filter.text();
        String[] statuses = filter.statuses().stream().map(TriageStatus::label).toArray(String[]::new);
        Map<String, @Nullable Object> conditions = new LinkedHashMap<>();
        conditions.put("application = ?", filter.application());
        conditions.put("kind = ?", kind == null ? null : kind.label());
        conditions.put("status = ANY(?)", statuses.length == 0 ? null : statuses);
        conditions.put("POSITION(? IN search_text) > 0", text == null ? null : text.toLowerCase(Locale.ROOT));
        conditions.put("last_changed >= ?", Columns.timestamp(filter.since()));
        conditions.values().removeIf(Objects::isNull);
        return conditions;
    }

    private List<HistoryViews.SeenOn> seenOn(String id) {
        return jdbc.query(
                """
                SELECT r.instance, SUM(s.incidents + s.earlier_incidents) AS total, MAX(s.last_seen) AS latest
                FROM sighting s JOIN run r ON r.id = s.run_id WHERE s.problem_id = ?
                GROUP BY r.instance ORDER BY total DESC, r.instance LIMIT ?""",
                (row, index) -> new HistoryViews.SeenOn(
                        row.getString("instance"), row.getLong("total"), Columns.instant(row, "latest")),
                id,
                MAX_SEEN_ON);
    }
}

package io.promisewatch.dashboard.history;

import static io.promisewatch.dashboard.history.Columns.timestamp;
import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Questions about the problems. Reads take no lock and never touch one row for each instance. */
@Component
public class ProblemHistory {

    static final String ALARMS_FIRST = "CASE WHEN kind = 'discarded' THEN 1 ELSE 0 END";

    /** An alarm is new for so long after it was first seen, unless someone triages it. */
    static final Duration NEW_FOR = Duration.ofDays(1);

    private static final int MAX_SEEN_ON = 1000;

    private final HistoryDatabase database;
    private final JdbcTemplate jdbc;

    ProblemHistory(HistoryDatabase database, JdbcTemplate jdbc) {
        this.database = database;
        this.jdbc = jdbc;
    }

    public HistoryViews.Listing list(ProblemQuery query) {
        return database.read(() -> {
            Instant now = database.visibleUntil();
            List<ApplicationRow> applications = applications(query.application());
            ChartWindow window = window(query.window(), applications, now);
            ProblemSelection everything = new ProblemSelection(window, now);
            for (ApplicationRow application : applications) {
                for (ProblemKind kind : ProblemKind.values()) {
                    everything.add(kind, application.totals.of(kind), application.activity(kind));
                }
            }
            SqlConditions conditions = filters(query);
            List<HistoryViews.ProblemView> problems = jdbc.query(
                    "SELECT * FROM problem" + conditions.where() + " ORDER BY " + ALARMS_FIRST + ", "
                            + query.sort().column + " DESC, id LIMIT " + query.limit(),
                    (row, index) -> HistoryViews.ProblemView.of(new ProblemRow(row), window, now),
                    conditions.values());
            Optional<ApplicationRow> only =
                    applications.size() == 1 ? Optional.of(applications.get(0)) : Optional.empty();
            return new HistoryViews.Listing(
                    now,
                    only.map(application -> application.traceUrl).orElse(null),
                    only.map(application -> application.sourceUrl).orElse(null),
                    HistoryViews.TotalsView.of(applications.stream()
                            .map(application -> application.totals)
                            .reduce(CumulativeTotals.ZERO, CumulativeTotals::plus)),
                    everything.view().timeline(),
                    query.statuses().isEmpty() ? null : selection(query, window, now),
                    attention(query.application(), now),
                    Math.max(count(conditions), problems.size()),
                    problems);
        });
    }

    public Optional<HistoryViews.Detail> find(String id, @Nullable ChartWindow window) {
        Instant now = database.visibleUntil();
        return database.read(() -> ProblemRow.find(id, jdbc).map(row -> {
            ApplicationRow application = applications(row.application).stream()
                    .findFirst()
                    .orElseGet(() -> new ApplicationRow(row.application));
            return new HistoryViews.Detail(
                    HistoryViews.ProblemView.of(row, window(window, applications(null), now), now),
                    application.traceUrl,
                    application.sourceUrl,
                    seenOn(id),
                    IncidentSamples.of(id, jdbc));
        }));
    }

    /** How many problems each stored application has. */
    public Map<String, Long> countByApplication() {
        return database.read(() -> {
            Map<String, Long> counts = new HashMap<>();
            jdbc.queryForList("SELECT name FROM application", String.class).forEach(name -> counts.put(name, 0L));
            jdbc.query("SELECT application, COUNT(*) FROM problem GROUP BY application", (ResultSet row) -> {
                counts.put(row.getString(1), row.getLong(2));
            });
            return counts;
        });
    }

    private List<ApplicationRow> applications(@Nullable String name) {
        SqlConditions named = new SqlConditions().and("name = ?", name);
        return jdbc.query("SELECT * FROM application" + named.where(), ApplicationRow::read, named.values());
    }

    private static ChartWindow window(@Nullable ChartWindow asked, List<ApplicationRow> applications, Instant now) {
        if (asked != null) {
            return asked;
        }
        boolean older = applications.stream()
                .flatMap(application -> Arrays.stream(ProblemKind.values()).map(application::activity))
                .anyMatch(activity -> activity.reachesBeforeTheHour(now));
        return older ? ChartWindow.DAY : ChartWindow.HOUR;
    }

    private HistoryViews.SelectionView selection(ProblemQuery query, ChartWindow window, Instant now) {
        SqlConditions conditions = scope(query);
        ProblemSelection selection = new ProblemSelection(window, now);
        jdbc.query(
                "SELECT " + ProblemSelection.COLUMNS + " FROM problem" + conditions.where(),
                selection,
                Stream.concat(Stream.of(timestamp(window.start(now))), Stream.of(conditions.values()))
                        .toArray());
        return selection.view();
    }

    /** How many alarms are new or regressed. */
    private long attention(@Nullable String application, Instant now) {
        return count(new SqlConditions()
                .and("application = ?", application)
                .and(
                        "kind <> 'discarded' AND (status = 'regressed' OR (status_changed IS NULL AND first_seen > ?))",
                        timestamp(now.minus(NEW_FOR))));
    }

    private long count(SqlConditions conditions) {
        return requireNonNull(jdbc.queryForObject(
                "SELECT COUNT(*) FROM problem" + conditions.where(), Long.class, conditions.values()));
    }

    private static SqlConditions scope(ProblemQuery query) {
        String[] statuses = query.statuses().stream().map(TriageStatus::label).toArray(String[]::new);
        return new SqlConditions()
                .and("application = ?", query.application())
                .and("status = ANY(?)", statuses.length == 0 ? null : statuses);
    }

    private static SqlConditions filters(ProblemQuery query) {
        ProblemKind kind = query.kind();
        String text = query.text();
        return scope(query)
                .and("kind = ?", kind == null ? null : kind.label())
                .and("POSITION(? IN search_text) > 0", text == null ? null : text.toLowerCase(Locale.ROOT))
                .and("last_changed >= ?", timestamp(query.since()));
    }

    private List<HistoryViews.SeenOn> seenOn(String id) {
        return jdbc.query(
                """
                SELECT r.instance, SUM(s.incidents + s.earlier_incidents) AS total, MAX(s.last_seen) AS latest
                FROM sighting s JOIN run r ON r.id = s.run_id
                WHERE s.problem_id = ? AND s.incidents + s.earlier_incidents > 0
                GROUP BY r.instance ORDER BY total DESC, r.instance LIMIT ?""",
                (row, index) -> new HistoryViews.SeenOn(
                        row.getString("instance"), row.getLong("total"), Columns.instant(row, "latest")),
                id,
                MAX_SEEN_ON);
    }

    /** SQL conditions, each with its one parameter. */
    private static final class SqlConditions {
        private final Map<String, Object> conditions = new LinkedHashMap<>();

        /** A condition whose value is null is left out. */
        SqlConditions and(String condition, @Nullable Object value) {
            if (value != null) {
                conditions.put(condition, value);
            }
            return this;
        }

        String where() {
            return conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions.keySet());
        }

        Object[] values() {
            return conditions.values().toArray();
        }
    }
}

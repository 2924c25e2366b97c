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
public class Problems {

    static final String ALARMS_FIRST = "CASE WHEN kind = 'discarded' THEN 1 ELSE 0 END";
    private static final int MAX_SEEN_ON = 1000;

    private final Database database;
    private final JdbcTemplate jdbc;

    Problems(Database database, JdbcTemplate jdbc) {
        this.database = database;
        this.jdbc = jdbc;
    }

    public Views.Listing list(Filter filter) {
        Instant now = database.visibleUntil();
        ApplicationRow sums = sums(filter.application());
        Window window = window(filter.window(), sums, now);
        Map<Kind, List<Long>> timeline = new EnumMap<>(Kind.class);
        for (Kind kind : Kind.values()) {
            timeline.put(kind, sums.activity(kind).over(window, now));
        }

        Map<String, @Nullable Object> conditions = conditions(filter);
        String where = conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions.keySet());
        Object[] values = conditions.values().toArray();
        Long matched = jdbc.queryForObject("SELECT COUNT(*) FROM problem" + where, Long.class, values);
        List<Views.Problem> problems = jdbc.query(
                "SELECT * FROM problem" + where + " ORDER BY " + ALARMS_FIRST + ", " + filter.sort().column
                        + " DESC, id LIMIT " + filter.limit(),
                (row, index) -> Views.Problem.of(new ProblemRow(row), window, now),
                values);
        return new Views.Listing(
                now,
                sums.traceUrl,
                Views.Sums.of(sums.totals),
                new Views.Timeline(window.start(now), window.stepSeconds, timeline),
                Math.max(requireNonNull(matched), problems.size()),
                problems);
    }

    public Optional<Views.Detail> find(String id, @Nullable Window window) {
        Instant now = database.visibleUntil();
        return jdbc.query("SELECT * FROM problem WHERE id = ?", (row, index) -> new ProblemRow(row), id).stream()
                .findFirst()
                .map(row -> new Views.Detail(
                        Views.Problem.of(row, window(window, sums(null), now), now),
                        sums(row.application).traceUrl,
                        seenOn(id),
                        Incidents.of(id, jdbc)));
    }

    /** Returns false if there is no such problem. */
    public boolean mark(String id, Status status) {
        return database.write(ledger -> {
            Collection<ProblemRow> found = ledger.problems(List.of(id)).values();
            found.forEach(problem -> problem.mark(status, ledger.now));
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

    public Optional<Views.LastRun> lastRunAt(String instance) {
        return jdbc
                .query(
                        "SELECT * FROM run WHERE instance = ? ORDER BY last_heard DESC LIMIT 1",
                        (row, index) -> new Views.LastRun(
                                new Report.Origin(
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
            for (Kind kind : Kind.values()) {
                sums.activity(kind).addAll(application.activity(kind));
            }
        }
        return sums;
    }

    private static Window window(@Nullable Window asked, ApplicationRow sums, Instant now) {
        if (asked != null) {
            return asked;
        }
        boolean older = Arrays.stream(Kind.values())
                .anyMatch(kind -> sums.activity(kind).reachesBeforeTheHour(now));
        return older ? Window.DAY : Window.HOUR;
    }

    /** Each SQL condition with its one parameter. */
    private static Map<String, @Nullable Object> conditions(Filter filter) {
        Kind kind = filter.kind();
        String text = filter.text();
        String[] statuses = filter.statuses().stream().map(Status::label).toArray(String[]::new);
        Map<String, @Nullable Object> conditions = new LinkedHashMap<>();
        conditions.put("application = ?", filter.application());
        conditions.put("kind = ?", kind == null ? null : kind.label());
        conditions.put("status = ANY(?)", statuses.length == 0 ? null : statuses);
        conditions.put("POSITION(? IN search_text) > 0", text == null ? null : text.toLowerCase(Locale.ROOT));
        conditions.put("last_changed >= ?", Columns.timestamp(filter.since()));
        conditions.values().removeIf(Objects::isNull);
        return conditions;
    }

    private List<Views.SeenOn> seenOn(String id) {
        return jdbc.query(
                """
                SELECT r.instance, SUM(s.incidents + s.earlier_incidents) AS total, MAX(s.last_seen) AS latest
                FROM sighting s JOIN run r ON r.id = s.run_id WHERE s.problem_id = ?
                GROUP BY r.instance ORDER BY total DESC, r.instance LIMIT ?""",
                (row, index) -> new Views.SeenOn(
                        row.getString("instance"), row.getLong("total"), Columns.instant(row, "latest")),
                id,
                MAX_SEEN_ON);
    }
}

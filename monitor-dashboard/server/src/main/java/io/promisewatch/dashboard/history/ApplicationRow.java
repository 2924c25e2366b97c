package io.promisewatch.dashboard.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.core.type.TypeReference;

/** An application's sums, as a write changes them. */
final class ApplicationRow {

    private static final TypeReference<Map<ProblemKind, String>> ACTIVITY = new TypeReference<>() {};

    final String name;

    @Nullable
    String traceUrl;

    @Nullable
    String sourceUrl;

    CumulativeTotals totals = CumulativeTotals.ZERO;
    private final Map<ProblemKind, ActivitySeries> activity = new EnumMap<>(ProblemKind.class);

    ApplicationRow(String name) {
        this.name = name;
    }

    static ApplicationRow read(ResultSet row, int unusedIndex) throws SQLException {
        ApplicationRow application = new ApplicationRow(row.getString("name"));
        application.traceUrl = row.getString("trace_url");
        application.sourceUrl = row.getString("source_url");
        application.totals = Columns.totals(row);
        Columns.JSON
                .readValue(row.getString("activity"), ACTIVITY)
                .forEach((kind, text) -> application.activity.put(kind, new ActivitySeries(text)));
        return application;
    }

    ActivitySeries activity(ProblemKind kind) {
        return activity.computeIfAbsent(kind, unused -> new ActivitySeries(""));
    }

    void save(JdbcTemplate jdbc) {
        Map<ProblemKind, String> texts = new EnumMap<>(ProblemKind.class);
        activity.forEach((kind, steps) -> texts.put(kind, steps.format()));
        Object[] values = {
            traceUrl, sourceUrl, Columns.JSON.writeValueAsString(totals), Columns.JSON.writeValueAsString(texts), name
        };
        if (jdbc.update(
                        "UPDATE application SET trace_url = ?, source_url = ?, totals = ?, activity = ? WHERE name = ?",
                        values)
                == 0) {
            jdbc.update(
                    "INSERT INTO application (trace_url, source_url, totals, activity, name) VALUES (?, ?, ?, ?, ?)",
                    values);
        }
    }
}

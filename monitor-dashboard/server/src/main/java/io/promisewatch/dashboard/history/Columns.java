package io.promisewatch.dashboard.history;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** Conversions that work alike on H2 and PostgreSQL. */
final class Columns {

    static final JsonMapper JSON = new JsonMapper();

    private Columns() {}

    static @Nullable OffsetDateTime timestamp(@Nullable Instant time) {
        return time == null ? null : time.atOffset(ZoneOffset.UTC);
    }

    static @Nullable Instant optionalInstant(ResultSet row, String column) throws SQLException {
        OffsetDateTime time = row.getObject(column, OffsetDateTime.class);
        return time == null ? null : time.toInstant();
    }

    static Instant instant(ResultSet row, String column) throws SQLException {
        return requireNonNull(optionalInstant(row, column));
    }

    static CumulativeTotals totals(ResultSet row) throws SQLException {
        return JSON.readValue(row.getString("totals"), CumulativeTotals.class);
    }

    static Instant later(Instant one, Instant other) {
        return one.isAfter(other) ? one : other;
    }
}

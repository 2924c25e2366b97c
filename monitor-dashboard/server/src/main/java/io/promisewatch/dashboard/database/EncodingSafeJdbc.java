package io.promisewatch.dashboard.database;

import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.PreparedStatementSetter;
import org.springframework.stereotype.Component;

/**
 * A PostgreSQL database in an encoding such as LATIN1 refuses a whole statement for one character that it cannot hold.
 * This writes such characters in parameters as JSON escapes, which keeps JSON columns exact and other text readable.
 */
@Component
public class EncodingSafeJdbc extends JdbcTemplate {

    private final boolean postgres;

    /** Null where every character can be stored. */
    private final @Nullable Charset limited;

    public EncodingSafeJdbc(DataSource dataSource) {
        super(dataSource);
        JdbcTemplate plain = new JdbcTemplate(dataSource);
        ConnectionCallback<String> product =
                connection -> connection.getMetaData().getDatabaseProductName();
        postgres = "PostgreSQL".equals(plain.execute(product));
        limited = postgres ? charset(String.valueOf(plain.queryForObject("SHOW server_encoding", String.class))) : null;
    }

    public boolean isPostgres() {
        return postgres;
    }

    private static @Nullable Charset charset(String encoding) {
        return switch (encoding) {
            case "UTF8", "SQL_ASCII" -> null;
            case "LATIN1" -> StandardCharsets.ISO_8859_1;
            // Java's tables for the others differ from PostgreSQL's here and there, and all of them hold ASCII.
            default -> StandardCharsets.US_ASCII;
        };
    }

    @Override
    protected PreparedStatementSetter newArgPreparedStatementSetter(@Nullable Object @Nullable [] values) {
        return super.newArgPreparedStatementSetter(values == null ? null : storable(values));
    }

    @Override
    public int[] batchUpdate(String sql, List<? extends @Nullable Object[]> rows) {
        return super.batchUpdate(sql, rows.stream().map(this::storable).toList());
    }

    private Object[] storable(@Nullable Object[] values) {
        return Arrays.stream(values)
                .map(value -> limited != null && value instanceof String text ? escape(text, limited) : value)
                .toArray();
    }

    private static String escape(String text, Charset charset) {
        CharsetEncoder encoder = charset.newEncoder();
        StringBuilder escaped = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (encoder.canEncode(c)) {
                escaped.append(c);
            } else {
                escaped.append("\\u").append(HexFormat.of().toHexDigits(c));
            }
        }
        return escaped.toString();
    }
}

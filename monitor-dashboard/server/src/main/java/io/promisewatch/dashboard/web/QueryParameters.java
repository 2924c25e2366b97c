package io.promisewatch.dashboard.web;

import io.promisewatch.dashboard.history.ChartWindow;
import io.promisewatch.dashboard.history.ProblemKind;
import io.promisewatch.dashboard.history.ProblemQuery;
import io.promisewatch.dashboard.history.TriageStatus;
import io.promisewatch.monitor.internal.config.Durations;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** The query of an API request. A value that is not allowed gets 400 with what is. */
final class QueryParameters {

    private static final int MAX_TEXT = 200;
    private static final int DEFAULT_LIMIT = 200;
    private static final int MAX_LIMIT = 1000;

    private final Map<String, String> query;

    private final Duration retention;

    QueryParameters(Map<String, String> query, Duration retention) {
        this.retention = retention;
        this.query = query;
    }

    ProblemQuery filter(Instant now) {
        return new ProblemQuery(
                text("application", MAX_TEXT + 1),
                kind(),
                statuses(),
                text("q", MAX_TEXT),
                since(now),
                sort(),
                limit(),
                window());
    }

    @Nullable
    ChartWindow window() {
        return switch (value("window")) {
            case "" -> null;
            case "1h" -> ChartWindow.HOUR;
            case "24h" -> ChartWindow.DAY;
            case "all" -> ChartWindow.covering(retention);
            default -> throw bad("window must be 1h, 24h or all");
        };
    }

    private @Nullable String text(String name, int maxLength) {
        String text = value(name);
        if (text.codePointCount(0, text.length()) > maxLength || text.indexOf(0) >= 0) {
            throw bad(name + " must be at most " + maxLength + " characters, none of them NUL");
        }
        return text.isEmpty() ? null : text;
    }

    private @Nullable ProblemKind kind() {
        String kind = word("kind");
        return kind.isEmpty()
                ? null
                : ProblemKind.of(kind).orElseThrow(() -> bad("kind must be unhandled, discarded, stuck or blocked"));
    }

    private Set<TriageStatus> statuses() {
        String status = word("status");
        return switch (status) {
            case "" -> Set.of();
            case "all" -> Set.of(TriageStatus.values());
            case "active" -> Set.of(TriageStatus.UNRESOLVED, TriageStatus.REGRESSED);
            default ->
                Set.of(TriageStatus.of(status)
                        .orElseThrow(
                                () -> bad("status must be all, active, unresolved, regressed, resolved or ignored")));
        };
    }

    private ProblemQuery.Sort sort() {
        return switch (word("sort")) {
            case "", "lastseen" -> ProblemQuery.Sort.LAST_SEEN;
            case "firstseen" -> ProblemQuery.Sort.FIRST_SEEN;
            case "count" -> ProblemQuery.Sort.COUNT;
            default -> throw bad("sort must be lastSeen, firstSeen or count");
        };
    }

    private int limit() {
        String text = value("limit");
        int limit = text.isEmpty() ? DEFAULT_LIMIT : text.matches("[0-9]{1,4}") ? Integer.parseInt(text) : 0;
        if (limit < 1 || limit > MAX_LIMIT) {
            throw bad("limit must be a number from 1 to " + MAX_LIMIT);
        }
        return limit;
    }

    private @Nullable Instant since(Instant now) {
        String text = value("since");
        if (text.isEmpty()) {
            return null;
        }
        String allowed = "since must be an instant such as 2026-03-02T10:15:00Z, or a duration such as 5m";
        try {
            boolean instant = text.matches("[0-9]{4}-.*");
            // The plus sign of an offset arrives as a space unless the client encoded it.
            Instant since = instant ? Instant.parse(text.replace(' ', '+')) : now.minus(Durations.parse(text));
            if (!instant && since.isAfter(now)) {
                throw bad(allowed);
            }
            return since.isBefore(Instant.EPOCH) ? Instant.EPOCH : since;
        } catch (DateTimeException | IllegalArgumentException | ArithmeticException e) {
            throw bad(allowed);
        }
    }

    private String word(String name) {
        return value(name).toLowerCase(Locale.ROOT);
    }

    private String value(String name) {
        return query.getOrDefault(name, "");
    }

    static ResponseStatusException bad(String reason) {
        return new ResponseStatusException(HttpStatus.BAD_REQUEST, reason);
    }
}

package io.promisewatch.spring;

import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.Problem;
import io.promisewatch.monitor.internal.config.Durations;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** The filters of the problem list, parsed from the text of a request. A blank one is no filter. */
record ProblemFilter(@Nullable IncidentKind kind, String text, Instant since, int limit) {
    private static final int MAX_LIMIT = 1000;
    private static final int MAX_TEXT = 200;

    /** A filter's value is not allowed. The message says why. */
    static final class InvalidException extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        InvalidException(String filter, String value, String allowed) {
            super("Invalid value '" + StringUtils.truncate(value, 40) + "' for " + filter + ": must be " + allowed);
        }
    }

    static ProblemFilter parse(
            @Nullable String kind, @Nullable String q, @Nullable String since, @Nullable String limit) {
        return new ProblemFilter(kind(strip(kind)), text(strip(q)), since(strip(since)), limit(strip(limit)));
    }

    boolean keeps(Problem problem) {
        return (kind == null || kind == problem.kind())
                && !problem.lastChanged().isBefore(since)
                && (text.isEmpty()
                        || Stream.of(
                                        problem.id(),
                                        problem.exception(),
                                        problem.message(),
                                        problem.site(),
                                        problem.droppedAt())
                                .anyMatch(field -> field != null
                                        && field.toString()
                                                .toLowerCase(Locale.ROOT)
                                                .contains(text)));
    }

    private static String strip(@Nullable String value) {
        return value == null ? "" : value.strip();
    }

    private static @Nullable IncidentKind kind(String value) {
        if (value.isEmpty()) {
            return null;
        }
        return Stream.of(IncidentKind.values())
                .filter(kind -> kind.name().equalsIgnoreCase(value))
                .findFirst()
                .orElseThrow(() -> new InvalidException("kind", value, "one of unhandled, discarded, stuck, blocked"));
    }

    private static String text(String value) {
        if (value.length() > MAX_TEXT) {
            throw new InvalidException("q", value, "at most " + MAX_TEXT + " characters");
        }
        return value.toLowerCase(Locale.ROOT);
    }

    private static Instant since(String value) {
        if (value.isEmpty()) {
            return Instant.MIN;
        }
        try {
            if (value.contains(":")) {
                // The plus sign of an offset arrives as a space unless the client encoded it.
                return OffsetDateTime.parse(value.replace(' ', '+')).toInstant();
            }
            Duration age = Durations.parse(value);
            // A bare number could be an epoch time as well as milliseconds.
            if (!age.isNegative() && Character.isLetter(value.charAt(value.length() - 1))) {
                return Instant.now().minus(age);
            }
        } catch (DateTimeException | IllegalArgumentException | ArithmeticException e) {
            // Refused below.
        }
        throw new InvalidException("since", value, "an instant such as 2026-03-02T10:15:00Z, or a duration such as 5m");
    }

    private static int limit(String value) {
        if (value.isEmpty()) {
            return MAX_LIMIT;
        }
        int limit = value.matches("\\d{1,9}") ? Integer.parseInt(value) : 0;
        if (limit < 1 || limit > MAX_LIMIT) {
            throw new InvalidException("limit", value, "a whole number from 1 to " + MAX_LIMIT);
        }
        return limit;
    }
}

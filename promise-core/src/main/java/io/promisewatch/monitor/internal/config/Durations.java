package io.promisewatch.monitor.internal.config;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as the library reads, counts and prints them. */
public final class Durations {

    /** About 73 years: for ever, yet safe to add to a {@code nanoTime} and to compare by subtraction. */
    private static final Duration LONGEST = Duration.ofNanos(Long.MAX_VALUE / 4);

    private Durations() {}

    /** Apart, so that only a program with such a setting pays for the pattern. */
    private static final class Syntax {
        static final Pattern NUMBER_AND_UNIT = Pattern.compile("([+-]?\\d{1,30}(\\.\\d{1,30})?) *([a-z]*)");
        static final Map<String, ChronoUnit> UNITS = Map.of(
                "", ChronoUnit.MILLIS,
                "ns", ChronoUnit.NANOS,
                "us", ChronoUnit.MICROS,
                "ms", ChronoUnit.MILLIS,
                "s", ChronoUnit.SECONDS,
                "sec", ChronoUnit.SECONDS,
                "m", ChronoUnit.MINUTES,
                "min", ChronoUnit.MINUTES,
                "h", ChronoUnit.HOURS,
                "d", ChronoUnit.DAYS);
    }

    /**
     * Reads a number with a unit, such as {@code 1.5s}, {@code 30 s} or {@code 1min}, or ISO-8601. A bare whole number
     * is milliseconds.
     *
     * @throws IllegalArgumentException for any other text
     */
    public static Duration parse(String text) {
        Matcher simple = Syntax.NUMBER_AND_UNIT.matcher(text.strip().toLowerCase(Locale.ROOT));
        ChronoUnit unit = simple.matches() ? Syntax.UNITS.get(simple.group(3)) : null;
        try {
            // Whoever writes a bare 1.5 hardly means milliseconds.
            if (unit == null || (simple.group(2) != null && simple.group(3).isEmpty())) {
                return Duration.parse(text.strip());
            }
            return times(simple.group(1), unit.getDuration().toNanos());
        } catch (DateTimeException | ArithmeticException e) {
            throw new IllegalArgumentException("'" + text + "' is no duration", e);
        }
    }

    /**
     * Digit by digit. {@code BigDecimal}, which {@code Duration} multiplies with too, starts the common pool on JDK 25, and
     * the agent reads its settings before the application has set that pool's properties.
     */
    private static Duration times(String number, long unitNanos) {
        String[] parts = number.replaceFirst("[+-]", "").split("\\.", -1);
        long seconds = 0;
        long nanos = 0;
        for (int i = 0; i < parts[0].length(); i++) {
            nanos = 10 * nanos + (parts[0].charAt(i) - '0') * unitNanos;
            seconds = Math.addExact(Math.multiplyExact(seconds, 10), nanos / 1_000_000_000);
            nanos %= 1_000_000_000;
        }
        long fraction = 0;
        for (int i = parts.length == 1 ? -1 : parts[1].length() - 1; i >= 0; i--) {
            fraction = (fraction + (parts[1].charAt(i) - '0') * unitNanos) / 10;
        }
        int sign = number.startsWith("-") ? -1 : 1;
        return Duration.ofSeconds(sign * seconds, sign * (nanos + fraction));
    }

    /** Returns the nanoseconds of an argument, or throws an exception that names it. */
    public static long nanos(Duration duration, String parameter) {
        if (duration == null) {
            throw new NullPointerException(parameter + " is null");
        }
        if (duration.isNegative()) {
            throw new IllegalArgumentException(parameter + " is negative: " + duration);
        }
        return (duration.compareTo(LONGEST) > 0 ? LONGEST : duration).toNanos();
    }

    /** Returns a text such as {@code 200 ms} or {@code 30 s}. */
    public static String format(long nanos) {
        long millis = nanos / 1_000_000;
        return millis >= 10_000 || (millis > 0 && millis % 1000 == 0) ? millis / 1000 + " s" : millis + " ms";
    }

    /** Like {@link #format}, for a time that was sampled, whose milliseconds mean nothing once it is seconds long. */
    public static String formatRoughly(long nanos) {
        return format(nanos < 2_000_000_000 ? nanos : nanos - nanos % 1_000_000_000);
    }
}

package io.promisewatch.monitor.internal.support;

import org.jspecify.annotations.Nullable;

/** Single lines of the log. */
public final class LineText {
    private LineText() {}

    /** Returns a record's first line, such as {@code Lost rejection [7] java.io.IOException: refused}. */
    public static String headline(String what, long number, @Nullable String exception, @Nullable String message) {
        String detail = exception == null ? message : message == null ? exception : exception + ": " + message;
        return what + " [" + number + "]" + (detail == null ? "" : " " + detail);
    }

    /** Escapes line breaks, control characters and direction marks, so that no text of a user's can forge a record. */
    public static String escape(String text) {
        StringBuilder escaped = new StringBuilder(text.length());
        text.chars().forEach(c -> {
            if (c == '\n' || c == '\r') {
                escaped.append(c == '\n' ? "\\n" : "\\r");
            } else if ((Character.isISOControl(c) && c != '\t') || c == 0x2028 || c == 0x2029 || isDirectionMark(c)) {
                escaped.append(String.format("\\u%04x", c));
            } else {
                escaped.append((char) c);
            }
        });
        return escaped.toString();
    }

    /** Unicode's Bidi_Control characters, which make a viewer reorder the text around them. */
    private static boolean isDirectionMark(int c) {
        return c == 0x061c
                || c == 0x200e
                || c == 0x200f
                || (c >= 0x202a && c <= 0x202e)
                || (c >= 0x2066 && c <= 0x2069);
    }
}

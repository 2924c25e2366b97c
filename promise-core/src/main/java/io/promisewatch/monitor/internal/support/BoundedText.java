package io.promisewatch.monitor.internal.support;

import io.promisewatch.monitor.trace.RequestContext;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Cuts users' text down to what the monitor stores. */
public final class BoundedText {
    private static final int MAX_LABEL = 200;
    private static final int MAX_CONTEXT_ENTRIES = 16;

    private BoundedText() {}

    /** Returns at most {@code limit} characters, the last of which say how many are missing. */
    public static String cut(String text, int limit, int fullLength) {
        if (fullLength <= limit && text.length() <= limit) {
            return text;
        }
        int end = Math.min(text.length(), limit - "... (0000000000 more characters)".length());
        if (end > 0 && Character.isHighSurrogate(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(0, end) + "... (" + (fullLength - end) + " more characters)";
    }

    public static @Nullable String label(@Nullable String text) {
        return text == null ? null : cut(text, MAX_LABEL, text.length());
    }

    /** Runs the user's code. A context that cannot be described is no reason to lose a report. */
    public static RequestContext describe(@Nullable Supplier<RequestContext> source) {
        if (source == null) {
            return RequestContext.NONE;
        }
        try {
            RequestContext context = source.get();
            Map<String, String> mdc = new HashMap<>();
            context.mdc().entrySet().stream()
                    .filter(entry -> entry.getValue() != null)
                    .limit(MAX_CONTEXT_ENTRIES)
                    .forEach(entry -> mdc.put(
                            cut(entry.getKey(), MAX_LABEL, entry.getKey().length()),
                            cut(entry.getValue(), MAX_LABEL, entry.getValue().length())));
            return new RequestContext(label(context.method()), label(context.route()), label(context.traceId()), mdc);
        } catch (Throwable e) {
            return RequestContext.NONE;
        }
    }
}

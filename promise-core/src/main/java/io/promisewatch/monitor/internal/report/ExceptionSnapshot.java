package io.promisewatch.monitor.internal.report;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.MessageSanitizer;
import io.promisewatch.monitor.internal.capture.FrameFilter;
import io.promisewatch.monitor.internal.capture.FrameFilter.Stack;
import io.promisewatch.monitor.internal.support.BoundedText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An exception as bounded text. Any of an exception's methods may be overridden to throw, so each is guarded. */
public record ExceptionSnapshot(@Nullable String message, Stack stack, List<Incident.Cause> causes, int omittedCauses) {
    private static final int MAX_MESSAGE = 1_000;
    private static final int MAX_SANITIZED = 16_000;
    private static final int MAX_CAUSES = 8;

    /** Ends the walk of a {@code getCause} that invents a new cause each time. */
    private static final int MAX_CAUSES_WALKED = 20_000;

    private static final ExceptionSnapshot COLLECTED = new ExceptionSnapshot(
            "(no message: the exception was collected before it was read)", new Stack(List.of(), 0), List.of(), 0);

    static ExceptionSnapshot of(KeptException exception, FrameFilter filter, @Nullable MessageSanitizer sanitizer) {
        Throwable reason = exception.get();
        if (reason == null) {
            return COLLECTED;
        }
        List<Throwable> kept = new ArrayList<>();
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        seen.add(reason);
        for (Throwable cause = causeOf(reason);
                cause != null && seen.size() <= MAX_CAUSES_WALKED && seen.add(cause);
                cause = causeOf(cause)) {
            if (kept.size() == MAX_CAUSES) {
                kept.remove(MAX_CAUSES - 1);
            }
            kept.add(cause);
        }
        List<Incident.Cause> causes = new ArrayList<>();
        for (Throwable cause : kept) {
            Stack stack = filter.stack(stackOf(cause));
            causes.add(new Incident.Cause(typeOf(cause), message(cause, sanitizer), stack.frames(), stack.omitted()));
        }
        return new ExceptionSnapshot(
                message(reason, sanitizer),
                filter.stack(stackOf(reason)),
                List.copyOf(causes),
                seen.size() - 1 - kept.size());
    }

    private static String typeOf(Throwable reason) {
        return nameOf(reason.getClass());
    }

    static String nameOf(Class<? extends Throwable> type) {
        return FrameFilter.stableName(type.getName());
    }

    public static StackTraceElement[] stackOf(Throwable reason) {
        try {
            return Arrays.stream(reason.getStackTrace())
                    .filter(Objects::nonNull)
                    .toArray(StackTraceElement[]::new);
        } catch (Throwable e) {
            return new StackTraceElement[0];
        }
    }

    private static @Nullable Throwable causeOf(Throwable reason) {
        try {
            return reason.getCause();
        } catch (Throwable e) {
            return null;
        }
    }

    private static @Nullable String message(Throwable reason, @Nullable MessageSanitizer sanitizer) {
        if (sanitizer == null) {
            return null;
        }
        try {
            String message = reason.getMessage();
            if (message == null) {
                return null;
            }
            String head = message.substring(0, Math.min(message.length(), MAX_SANITIZED));
            String clean = sanitizer.sanitize(typeOf(reason), head);
            return clean == null
                    ? null
                    : BoundedText.cut(clean, MAX_MESSAGE, clean.length() + message.length() - head.length());
        } catch (Throwable e) {
            return "(no message: reading it threw " + typeOf(e) + ")";
        }
    }
}

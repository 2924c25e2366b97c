package io.promisewatch.monitor;

import io.promisewatch.monitor.trace.Frame;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The incidents that come from one bug, as they stood at one moment.
 *
 * @param id the fingerprint, which is the same on every instance and after an edit that only moves lines
 * @param kind what went wrong
 * @param source whether it began in a promise or in a future
 * @param exception the name of the exception's class; null for a stuck promise or a blocked handler
 * @param message the latest incident's message
 * @param site the application line where it began, if one is known
 * @param counts its incidents, by what became of them
 * @param firstSeen when the first was reported
 * @param lastSeen when the latest was reported
 * @param lastChanged when any of the counts last changed
 * @param firstIncident the number of the first incident counted, which changes if the problem is forgotten and returns
 * @param activity its new incidents in each step of the {@link Timeline}
 * @param droppedAt the line to fix, if one is known: see {@link Incident#droppedAt}
 * @param formerId the id that it had before the dropped line became part of the fingerprint; null if that is the same
 * @param futureType the type of the future in which it began, such as {@code FutureTask}; null for a promise
 */
public record Problem(
        String id,
        IncidentKind kind,
        IncidentSource source,
        @Nullable String exception,
        @Nullable String message,
        @Nullable Frame site,
        Counts counts,
        Instant firstSeen,
        Instant lastSeen,
        Instant lastChanged,
        long firstIncident,
        List<Long> activity,
        @Nullable Frame droppedAt,
        @Nullable String formerId,
        @Nullable String futureType) {

    /** Copies the activity. */
    public Problem {
        activity = List.copyOf(activity);
    }

    /** Makes a problem with no dropped line, former id or future type. */
    public Problem(
            String id,
            IncidentKind kind,
            IncidentSource source,
            @Nullable String exception,
            @Nullable String message,
            @Nullable Frame site,
            Counts counts,
            Instant firstSeen,
            Instant lastSeen,
            Instant lastChanged,
            long firstIncident,
            List<Long> activity) {
        this(
                id,
                kind,
                source,
                exception,
                message,
                site,
                counts,
                firstSeen,
                lastSeen,
                lastChanged,
                firstIncident,
                activity,
                null,
                null,
                null);
    }
}

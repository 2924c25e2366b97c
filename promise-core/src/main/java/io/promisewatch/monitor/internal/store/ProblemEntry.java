package io.promisewatch.monitor.internal.store;

import io.promisewatch.monitor.Counts;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.Problem;
import io.promisewatch.monitor.internal.log.LogLimit;
import io.promisewatch.monitor.internal.report.Report;
import io.promisewatch.monitor.trace.Frame;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A problem in the store. Guarded by the store's lock. */
final class ProblemEntry {
    private static final int MAX_RECENT = 10;

    final Report.Fingerprint fingerprint;
    final LogLimit.Window logWindow = new LogLimit.Window();

    /** Oldest first. */
    private final List<IncidentBatch> recent = new ArrayList<>();

    private final MinuteCounts activity = new MinuteCounts();
    private final long firstIncident;
    private final Instant firstSeen;
    private Instant lastSeen;
    private Instant lastChanged;
    private Counts counts = CountChanges.ZERO;
    private @Nullable String message;
    private @Nullable Frame site;

    ProblemEntry(Report.Fingerprint fingerprint, long firstIncident, Instant now) {
        this.fingerprint = fingerprint;
        this.firstIncident = firstIncident;
        this.firstSeen = now;
        this.lastSeen = now;
        this.lastChanged = now;
    }

    /** Returns the batch that made room for it, if one had to. */
    @Nullable
    IncidentBatch add(IncidentBatch batch, Instant now) {
        Report report = batch.report;
        counts = CountChanges.after(counts, IncidentState.OPEN, batch.open);
        activity.add(now, batch.open);
        lastSeen = now;
        lastChanged = now;
        if (report.hasDetails()) {
            message = report.details().message();
        }
        if (report.fingerprint().site() != null
                && (site == null || report.details().full() || !hasFullTrace(0))) {
            site = report.fingerprint().site();
        }
        recent.add(batch);
        if (recent.size() <= MAX_RECENT) {
            return null;
        }
        // Under load a full trace is rare, so the last one is not pushed out.
        return recent.remove(recent.get(0).report.details().full() && !hasFullTrace(1) ? 1 : 0);
    }

    private boolean hasFullTrace(int from) {
        return recent.stream()
                .skip(from)
                .anyMatch(batch -> batch.report.details().full());
    }

    void close(IncidentState state, long incidents, Instant now) {
        counts = CountChanges.after(counts, state, incidents);
        lastChanged = now;
    }

    void loseAll(Instant now) {
        if (counts.open() > 0) {
            close(IncidentState.LOST, counts.open(), now);
        }
    }

    List<IncidentBatch> recent() {
        return recent;
    }

    Problem snapshot(Instant now) {
        return new Problem(
                fingerprint.problemId(),
                fingerprint.kind(),
                fingerprint.source(),
                fingerprint.exception(),
                message,
                site,
                counts,
                firstSeen,
                lastSeen,
                lastChanged,
                firstIncident,
                activity.until(now),
                fingerprint.droppedAt(),
                fingerprint.formerId(),
                fingerprint.futureType());
    }
}

package io.promisewatch.dashboard.history;

import static io.promisewatch.dashboard.history.Columns.timestamp;
import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One bug of one application, summed over its runs. */
final class ProblemRow {

    private static final String CHANGING =
            "source, exception, message, site, search_text, incidents, handled, lost, instances,"
                    + " first_seen, last_seen, last_changed, status, status_changed, activity";
    static final String UPDATE = "UPDATE problem SET " + CHANGING.replace(",", " = ?,") + " = ? WHERE id = ?";
    static final String INSERT = "INSERT INTO problem (" + CHANGING
            + ", id, application, fingerprint, kind, first_incident) VALUES (?" + ", ?".repeat(19) + ")";

    final String id;
    final String application;
    final String fingerprint;
    final ProblemKind kind;
    final long firstIncident;
    final ActivitySeries activity;
    InstanceSnapshot.Description description;
    StateCounts counts = StateCounts.ZERO;
    int instances;
    Instant firstSeen;
    Instant lastSeen;
    Instant lastChanged;
    TriageStatus status = TriageStatus.UNRESOLVED;

    @Nullable
    Instant statusChanged;

    ProblemRow(String id, String application, InstanceSnapshot.ProblemReading first) {
        this.id = id;
        this.application = application;
        fingerprint = first.fingerprint();
        kind = first.kind();
        firstIncident = first.firstIncident();
        activity = new ActivitySeries();
        description = first.description();
        firstSeen = first.firstSeen();
        lastSeen = first.lastSeen();
        lastChanged = lastSeen;
    }

    ProblemRow(ResultSet row) throws SQLException {
        id = row.getString("id");
        application = row.getString("application");
        fingerprint = row.getString("fingerprint");
        kind = ProblemKind.of(row.getString("kind")).orElseThrow();
        firstIncident = row.getLong("first_incident");
        activity = ActivitySeries.parse(row.getString("activity"));
        description = new InstanceSnapshot.Description(
                row.getString("source"), row.getString("exception"), row.getString("message"), row.getString("site"));
        counts = StateCounts.read(row, "");
        instances = row.getInt("instances");
        firstSeen = Columns.instant(row, "first_seen");
        lastSeen = Columns.instant(row, "last_seen");
        lastChanged = Columns.instant(row, "last_changed");
        status = TriageStatus.of(row.getString("status")).orElseThrow();
        statusChanged = Columns.optionalInstant(row, "status_changed");
    }

    /** Adds what is new in a run's view of the problem. */
    void add(StateCounts added, InstanceSnapshot.ProblemReading seen, Instant now) {
        counts = counts.plus(added);
        if (added.count() == 0) {
            return;
        }
        activity.addNewest(added.count(), seen.arrivals(), seen.lastSeen());
        if (seen.firstSeen().isBefore(firstSeen)) {
            firstSeen = seen.firstSeen();
        }
        if (!seen.lastSeen().isBefore(lastSeen)) {
            lastSeen = seen.lastSeen();
            description = seen.description();
        }
        // An incident from before the fix that is only polled after it is no regression.
        if (status == TriageStatus.RESOLVED && seen.lastSeen().isAfter(requireNonNull(statusChanged))) {
            mark(TriageStatus.REGRESSED, now);
        }
    }

    void mark(TriageStatus newStatus, Instant now) {
        if (newStatus != status) {
            status = newStatus;
            statusChanged = now;
        }
    }

    /** The parameters of {@link #INSERT} or of {@link #UPDATE}. */
    Object[] values(boolean insert) {
        String searchText = Stream.of(
                        id, fingerprint, description.exception(), description.message(), description.site())
                .filter(Objects::nonNull)
                .collect(Collectors.joining("\n"))
                .toLowerCase(Locale.ROOT);
        List<@Nullable Object> values = new ArrayList<>(20);
        Collections.addAll(
                values, description.source(), description.exception(), description.message(), description.site());
        Collections.addAll(values, searchText, counts.count(), counts.handled(), counts.lost(), instances);
        Collections.addAll(values, timestamp(firstSeen), timestamp(lastSeen), timestamp(lastChanged));
        Collections.addAll(values, status.label(), timestamp(statusChanged), activity.format(), id);
        if (insert) {
            Collections.addAll(values, application, fingerprint, kind.label(), firstIncident);
        }
        return values.toArray();
    }
}

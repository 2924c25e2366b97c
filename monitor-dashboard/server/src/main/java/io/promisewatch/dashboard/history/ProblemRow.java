package io.promisewatch.dashboard.history;

import static io.promisewatch.dashboard.history.Columns.timestamp;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;

/** One bug of one application, summed over its runs. */
final class ProblemRow {

    private static final String CHANGING =
            "source, exception, message, site, search_text, incidents, handled, lost, instances,"
                    + " first_seen, last_seen, last_changed, status, status_changed, activity,"
                    + " dropped_at, future_type, former_id, first_release, last_release, until_next_release";
    static final String UPDATE = "UPDATE problem SET " + CHANGING.replace(",", " = ?,") + " = ? WHERE id = ?";
    static final String INSERT = "INSERT INTO problem (" + CHANGING
            + ", id, application, fingerprint, kind, first_incident) VALUES (?" + ", ?".repeat(25) + ")";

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

    /** Whether the releases that were known when it was resolved may go on reporting it. */
    boolean untilNextRelease;

    @Nullable
    String formerFingerprint;

    @Nullable
    String firstRelease;

    @Nullable
    String lastRelease;

    ProblemRow(String id, String application, InstanceSnapshot.ProblemReading first, @Nullable String release) {
        this.id = id;
        this.application = application;
        fingerprint = first.fingerprint();
        kind = first.kind();
        firstIncident = first.firstIncident();
        activity = new ActivitySeries("");
        description = first.description();
        firstSeen = first.firstSeen();
        lastSeen = first.lastSeen();
        lastChanged = lastSeen;
        firstRelease = release;
    }

    ProblemRow(ResultSet row) throws SQLException {
        id = row.getString("id");
        application = row.getString("application");
        fingerprint = row.getString("fingerprint");
        kind = ProblemKind.of(row.getString("kind")).orElseThrow();
        firstIncident = row.getLong("first_incident");
        activity = new ActivitySeries(row.getString("activity"));
        description = new InstanceSnapshot.Description(
                row.getString("source"),
                row.getString("exception"),
                row.getString("message"),
                row.getString("site"),
                row.getString("dropped_at"),
                row.getString("future_type"));
        counts = StateCounts.read(row, "");
        instances = row.getInt("instances");
        firstSeen = Columns.instant(row, "first_seen");
        lastSeen = Columns.instant(row, "last_seen");
        lastChanged = Columns.instant(row, "last_changed");
        status = TriageStatus.of(row.getString("status")).orElseThrow();
        statusChanged = Columns.optionalInstant(row, "status_changed");
        untilNextRelease = row.getBoolean("until_next_release");
        formerFingerprint = row.getString("former_id");
        firstRelease = row.getString("first_release");
        lastRelease = row.getString("last_release");
    }

    static Optional<ProblemRow> find(String id, JdbcTemplate jdbc) {
        return jdbc.query("SELECT * FROM problem WHERE id = ?", (row, index) -> new ProblemRow(row), id).stream()
                .findFirst();
    }

    /** Deletes problems, each given as a row of one id, with their incidents. Their sightings are the caller's. */
    static void delete(List<Object[]> ids, JdbcTemplate jdbc) {
        jdbc.batchUpdate("DELETE FROM incident WHERE problem_id = ?", ids);
        jdbc.batchUpdate("DELETE FROM problem WHERE id = ?", ids);
    }

    /** Adds what is new in a run's view of the problem. */
    void add(StateCounts added, InstanceSnapshot.ProblemReading seen, @Nullable String release, Duration retention) {
        counts = counts.plus(added);
        if (added.count() == 0) {
            return;
        }
        activity.addNewest(added.count(), seen.arrivals(), seen.lastSeen(), retention);
        if (!seen.lastSeen().isBefore(lastSeen)) {
            lastSeen = seen.lastSeen();
            lastRelease = release;
            description = seen.description();
            formerFingerprint = seen.formerFingerprint();
        }
    }

    void seenFirstAt(Instant time, @Nullable String release) {
        if (time.isBefore(firstSeen)) {
            firstSeen = time;
            firstRelease = release;
        }
    }

    /** Takes its age along with its triage, or an old bug would be marked as new. */
    void takeOverFrom(ProblemRow former) {
        seenFirstAt(former.firstSeen, former.firstRelease);
        status = former.status;
        statusChanged = former.statusChanged;
        untilNextRelease = former.untilNextRelease;
    }

    void mark(TriageStatus newStatus, boolean inNextRelease, Instant now) {
        if (newStatus != status || inNextRelease != untilNextRelease) {
            status = newStatus;
            untilNextRelease = inNextRelease;
            statusChanged = now;
        }
    }

    /** The parameters of {@link #INSERT} or of {@link #UPDATE}. */
    Object[] values(boolean insert) {
        String searchText = Stream.of(
                        id,
                        fingerprint,
                        description.exception(),
                        description.message(),
                        description.site(),
                        description.droppedAt())
                .filter(Objects::nonNull)
                .collect(Collectors.joining("\n"))
                .toLowerCase(Locale.ROOT);
        List<@Nullable Object> values = new ArrayList<>();
        Collections.addAll(
                values, description.source(), description.exception(), description.message(), description.site());
        Collections.addAll(values, searchText, counts.count(), counts.handled(), counts.lost(), instances);
        Collections.addAll(values, timestamp(firstSeen), timestamp(lastSeen), timestamp(lastChanged));
        Collections.addAll(values, status.label(), timestamp(statusChanged), activity.format());
        Collections.addAll(values, description.droppedAt(), description.futureType(), formerFingerprint);
        Collections.addAll(values, firstRelease, lastRelease, untilNextRelease, id);
        if (insert) {
            Collections.addAll(values, application, fingerprint, kind.label(), firstIncident);
        }
        return values.toArray();
    }
}

package io.promisewatch.dashboard.history;

import io.promisewatch.dashboard.DashboardProperties;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Adds a snapshot to the history. A run's last counters are stored in the same transaction as the sums that they went
 * into, and only the difference is added; so a snapshot can be repeated, arrive late or be cut off by a crash.
 */
final class SnapshotIngest {

    private final InstanceSnapshot snapshot;
    private final DashboardProperties properties;
    private final WriteBatch batch;
    private final RunRow run;
    private final @Nullable String release;

    private record SightingChange(InstanceSnapshot.ProblemReading seen, SightingRow before, SightingRow after) {
        boolean isFirst() {
            return before.equals(SightingRow.NONE);
        }

        StateCounts added() {
            return after.total().minus(before.total());
        }
    }

    private SnapshotIngest(InstanceSnapshot snapshot, DashboardProperties properties, WriteBatch batch) {
        this.snapshot = snapshot;
        this.properties = properties;
        this.batch = batch;
        this.run = RunRow.answering(snapshot.origin(), batch);
        this.release = snapshot.facts().release();
    }

    static void apply(InstanceSnapshot snapshot, DashboardProperties properties, WriteBatch batch) {
        SnapshotIngest ingest = new SnapshotIngest(snapshot, properties, batch);
        ingest.addTotals();
        if (!snapshot.problems().isEmpty()) {
            ingest.addProblems();
        }
        if (snapshot.facts().last()) {
            RunRow.find(snapshot.origin(), batch.jdbc).orElseThrow().markEnded(true, batch);
        }
    }

    private void addTotals() {
        CumulativeTotals totals = run.totals().latest(snapshot.totals());
        CumulativeTotals added = totals.minus(run.totals());
        ApplicationRow application = batch.application(run.application());
        application.traceUrl = snapshot.traceUrl();
        application.sourceUrl = snapshot.sourceUrl();
        application.totals = application.totals.plus(added);
        snapshot.timeline()
                .forEach((kind, arrivals) -> application
                        .activity(kind)
                        .addNewest(added.of(kind).count(), arrivals, snapshot.time(), properties.retention()));
        batch.jdbc.update(
                "UPDATE run SET totals = ?, last_heard = ?, release_name = ?, facts = ? WHERE id = ?",
                Columns.JSON.writeValueAsString(totals),
                Columns.timestamp(batch.now),
                release,
                Columns.JSON.writeValueAsString(snapshot.facts()),
                run.id());
    }

    private void addProblems() {
        Map<String, SightingChange> changes = changes(batch.now.minus(properties.retention()));
        Map<String, ProblemRow> problems = batch.problems(changes.keySet());
        Set<String> seenHereBefore = changes.values().stream().allMatch(change -> change.before.counts())
                ? Set.of()
                : run.problemsOfOtherRunsAt(run.instance(), batch.jdbc);
        List<Object[]> inserts = new ArrayList<>();
        List<Object[]> updates = new ArrayList<>();
        changes.forEach((id, change) -> {
            ProblemRow known = problems.get(id);
            Optional<ProblemRow> former = known == null ? former(change) : Optional.empty();
            ProblemRow problem = known != null ? known : create(id, change);
            former.ifPresent(problem::takeOverFrom);
            problem.add(change.added(), change.seen, release, properties.retention());
            if (change.isFirst()) {
                problem.seenFirstAt(change.seen.firstSeen(), release);
            }
            if (!change.before.counts() && !seenHereBefore.contains(id)) {
                problem.instances++;
            }
            if (regresses(problem, change)) {
                problem.mark(TriageStatus.REGRESSED, false, batch.now);
                announce(problem, "regressed");
            } else if (known == null && former.isEmpty()) {
                announce(problem, "new");
            }
            (change.isFirst() ? inserts : updates).add(change.after.values(run, id));
        });
        batch.jdbc.batchUpdate(SightingRow.INSERT, inserts);
        batch.jdbc.batchUpdate(SightingRow.UPDATE, updates);
    }

    private ProblemRow create(String id, SightingChange change) {
        ProblemRow problem = new ProblemRow(id, run.application(), change.seen, release);
        if (!change.isFirst()) {
            // It was deleted, and the run still remembers the incidents from before that.
            problem.firstSeen = problem.lastSeen;
        }
        return batch.create(problem);
    }

    /** The same bug under the id that it had before an upgrade, which people have been told of. */
    private Optional<ProblemRow> former(SightingChange change) {
        String former = change.seen.formerFingerprint();
        return former != null && change.isFirst() ? batch.peek(snapshot.origin().problemId(former)) : Optional.empty();
    }

    /** An incident from before the fix that only arrives after it is no regression. */
    private boolean regresses(ProblemRow problem, SightingChange change) {
        Instant resolved = problem.statusChanged;
        return problem.status == TriageStatus.RESOLVED
                && resolved != null
                && change.added().count() > 0
                && change.seen.lastSeen().isAfter(resolved)
                && !(problem.untilNextRelease && run.hasReleaseKnownAt(resolved, release, batch.jdbc));
    }

    private void announce(ProblemRow problem, String event) {
        if (problem.kind != ProblemKind.DISCARDED) {
            properties
                    .notifications()
                    .channels()
                    .forEach(channel -> NotificationQueue.add(channel, problem.id, event, batch));
        }
    }

    private Map<String, SightingChange> changes(Instant horizon) {
        Map<String, SightingRow> stored = SightingRow.of(run, batch.jdbc);
        Map<String, SightingChange> changes = new HashMap<>();
        for (InstanceSnapshot.ProblemReading seen : snapshot.problems()) {
            String id = snapshot.origin().problemId(seen.fingerprint());
            SightingRow before = stored.getOrDefault(id, SightingRow.NONE);
            SightingChange change = new SightingChange(seen, before, before.merge(seen));
            // A long-lived run still lists what retention has deleted.
            boolean expired = change.isFirst() && seen.lastSeen().isBefore(horizon);
            if (!expired && !change.added().equals(StateCounts.ZERO)) {
                changes.put(id, change);
            }
        }
        return changes;
    }
}

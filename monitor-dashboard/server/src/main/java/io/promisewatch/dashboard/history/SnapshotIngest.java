package io.promisewatch.dashboard.history;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Adds a report to the history. A run's last counters are stored in the same transaction as the sums that they went
 * into, and only the difference is added; so a report can be repeated, arrive late or be cut off by a crash.
 */
final class SnapshotIngest {

    private final InstanceSnapshot report;
    private final WriteBatch batch;
    private final RunRow run;

    private SnapshotIngest(InstanceSnapshot report, WriteBatch batch) {
        this.report = report;
        this.batch = batch;
        this.run = RunRow.answering(report.origin(), batch);
    }

    static void apply(InstanceSnapshot report, Duration retention, WriteBatch batch) {
        SnapshotIngest ingest = new SnapshotIngest(report, batch);
        ingest.addTotals();
        if (!report.problems().isEmpty()) {
            ingest.addProblems(batch.now.minus(retention));
        }
    }

    private void addTotals() {
        CumulativeTotals totals = run.totals().latest(report.totals());
        CumulativeTotals added = totals.minus(run.totals());
        ApplicationRow application = batch.application(run.application());
        application.traceUrl = report.traceUrl();
        application.totals = application.totals.plus(added);
        report.timeline()
                .forEach((kind, arrivals) ->
                        application.activity(kind).addNewest(added.of(kind).count(), arrivals, report.time()));
        batch.jdbc.update(
                "UPDATE run SET totals = ?, last_heard = ? WHERE id = ?",
                Columns.JSON.writeValueAsString(totals),
                Columns.timestamp(batch.now),
                run.id());
    }

    private record SightingChange(InstanceSnapshot.ProblemReading seen, SightingRow before, SightingRow after) {
        boolean isFirst() {
            return before.equals(SightingRow.NONE);
        }
    }

    private void addProblems(Instant horizon) {
        Map<String, SightingChange> changes = changes(horizon);
        Map<String, ProblemRow> problems = batch.problems(changes.keySet());
        Set<String> seenHereBefore = changes.values().stream().anyMatch(SightingChange::isFirst)
                ? run.problemsOfOtherRunsHere(batch.jdbc)
                : Set.of();
        List<Object[]> inserts = new ArrayList<>();
        List<Object[]> updates = new ArrayList<>();
        changes.forEach((id, change) -> {
            ProblemRow problem = problems.get(id);
            if (problem == null) {
                problem = batch.create(new ProblemRow(id, run.application(), change.seen));
            }
            problem.add(change.after.total().minus(change.before.total()), change.seen, batch.now);
            if (change.isFirst() && !seenHereBefore.contains(id)) {
                problem.instances++;
            }
            (change.isFirst() ? inserts : updates).add(change.after.values(run, id));
        });
        batch.jdbc.batchUpdate(SightingRow.INSERT, inserts);
        batch.jdbc.batchUpdate(SightingRow.UPDATE, updates);
    }

    private Map<String, SightingChange> changes(Instant horizon) {
        Map<String, SightingRow> stored = SightingRow.of(run, batch.jdbc);
        Map<String, SightingChange> changes = new HashMap<>();
        for (InstanceSnapshot.ProblemReading seen : report.problems()) {
            String id = report.origin().problemId(seen.fingerprint());
            SightingRow before = stored.getOrDefault(id, SightingRow.NONE);
            SightingChange change = new SightingChange(seen, before, before.merge(seen));
            // A long-lived run still lists what retention has deleted.
            boolean expired = change.isFirst() && seen.lastSeen().isBefore(horizon);
            if (!expired && !change.after.total().equals(before.total())) {
                changes.put(id, change);
            }
        }
        return changes;
    }
}

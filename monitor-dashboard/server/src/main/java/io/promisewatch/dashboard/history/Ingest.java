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
final class Ingest {

    private final Report report;
    private final Ledger ledger;
    private final Run run;

    private Ingest(Report report, Ledger ledger) {
        this.report = report;
        this.ledger = ledger;
        this.run = Run.answering(report.origin(), ledger);
    }

    static void apply(Report report, Duration retention, Ledger ledger) {
        Ingest ingest = new Ingest(report, ledger);
        ingest.addTotals();
        if (!report.problems().isEmpty()) {
            ingest.addProblems(ledger.now.minus(retention));
        }
    }

    private void addTotals() {
        Totals totals = run.totals().latest(report.totals());
        Totals added = totals.minus(run.totals());
        ApplicationRow application = ledger.application(run.application());
        application.traceUrl = report.traceUrl();
        application.totals = application.totals.plus(added);
        report.timeline()
                .forEach((kind, arrivals) ->
                        application.activity(kind).addNewest(added.of(kind).count(), arrivals, report.time()));
        ledger.jdbc.update(
                "UPDATE run SET totals = ?, last_heard = ? WHERE id = ?",
                Columns.JSON.writeValueAsString(totals),
                Columns.timestamp(ledger.now),
                run.id());
    }

    private record Change(Report.Problem seen, Sighting before, Sighting after) {
        boolean isFirst() {
            return before.equals(Sighting.NONE);
        }
    }

    private void addProblems(Instant horizon) {
        Map<String, Change> changes = changes(horizon);
        Map<String, ProblemRow> problems = ledger.problems(changes.keySet());
        Set<String> seenHereBefore = changes.values().stream().anyMatch(Change::isFirst)
                ? run.problemsOfOtherRunsHere(ledger.jdbc)
                : Set.of();
        List<Object[]> inserts = new ArrayList<>();
        List<Object[]> updates = new ArrayList<>();
        changes.forEach((id, change) -> {
            ProblemRow problem = problems.get(id);
            if (problem == null) {
                problem = ledger.create(new ProblemRow(id, run.application(), change.seen));
            }
            problem.add(change.after.total().minus(change.before.total()), change.seen, ledger.now);
            if (change.isFirst() && !seenHereBefore.contains(id)) {
                problem.instances++;
            }
            (change.isFirst() ? inserts : updates).add(change.after.values(run, id));
        });
        ledger.jdbc.batchUpdate(Sighting.INSERT, inserts);
        ledger.jdbc.batchUpdate(Sighting.UPDATE, updates);
    }

    private Map<String, Change> changes(Instant horizon) {
        Map<String, Sighting> stored = Sighting.of(run, ledger.jdbc);
        Map<String, Change> changes = new HashMap<>();
        for (Report.Problem seen : report.problems()) {
            String id = report.origin().problemId(seen.fingerprint());
            Sighting before = stored.getOrDefault(id, Sighting.NONE);
            Change change = new Change(seen, before, before.merge(seen));
            // A long-lived run still lists what retention has deleted.
            boolean expired = change.isFirst() && seen.lastSeen().isBefore(horizon);
            if (!expired && !change.after.total().equals(before.total())) {
                changes.put(id, change);
            }
        }
        return changes;
    }
}

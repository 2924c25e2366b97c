package io.promisewatch.monitor.internal.store;

import io.promisewatch.monitor.Counts;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.Overview;
import io.promisewatch.monitor.Problem;
import io.promisewatch.monitor.Timeline;
import io.promisewatch.monitor.Totals;
import io.promisewatch.monitor.internal.log.IncidentLog;
import io.promisewatch.monitor.internal.report.Report;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Numbers incidents, keeps the totals and the bounded store of problems, and announces each change. One
 * lock covers all of that, so that counts agree and events are in order. Nothing under it blocks or runs user code.
 */
public final class IncidentStore {
    private static final int MAX_PROBLEMS = 500;

    /** With more batches open, one that leaves the store keeps no details for its closing event. */
    private static final int MAX_OPEN_WITH_DETAILS = 1_024;

    private final ListenerQueues listeners;
    private final IncidentLog log;

    /** The least recently seen first. */
    private final Map<String, ProblemEntry> problems = new LinkedHashMap<>();

    private final Map<IncidentKind, Counts> counts = new EnumMap<>(IncidentKind.class);
    private final Map<IncidentKind, MinuteCounts> activity = new EnumMap<>(IncidentKind.class);
    private long lastNumber;
    private long openBatches;
    private long ignored;
    private long evictedProblems;
    private long droppedDetails;
    private long droppedWatches;
    private boolean ended;
    private Instant latest = Instant.EPOCH;

    public IncidentStore(ListenerQueues listeners, IncidentLog log) {
        this.listeners = listeners;
        this.log = log;
    }

    /** Opens incidents. Returns null if a rule ignores them. */
    public synchronized @Nullable IncidentBatch open(Report report, long size) {
        Report.Fingerprint fingerprint = report.fingerprint();
        if (fingerprint.ignored()) {
            ignored += size;
            return null;
        }
        Instant now = now();
        ProblemEntry problem = problems.remove(fingerprint.problemId());
        if (problem == null) {
            makeRoom();
            problem = new ProblemEntry(fingerprint, lastNumber + 1, now);
        }
        problems.put(fingerprint.problemId(), problem);

        IncidentBatch batch = new IncidentBatch(problem, lastNumber + 1, report, size);
        lastNumber += size;
        openBatches++;
        droppedDetails += report.hasDetails() ? size - 1 : size;
        count(fingerprint.kind(), IncidentState.OPEN, size);
        activity(fingerprint.kind()).add(now, size);
        IncidentBatch pushedOut = problem.add(batch, now);
        if (pushedOut != null) {
            leaveStore(pushedOut);
        }

        batch.logged = log.reported(problem.logWindow, batch.first(), size);
        listeners.announce(size, (index, detailed) -> batch.member(index, detailed, IncidentState.OPEN, null));
        if (ended) {
            finish(batch, IncidentState.LOST, size);
        }
        return batch;
    }

    /** Closes up to so many of a batch's open incidents. */
    public synchronized void close(@Nullable IncidentBatch batch, IncidentState state, long incidents) {
        if (batch != null && batch.open > 0 && !ended) {
            finish(batch, state, Math.min(incidents, batch.open));
        }
    }

    private void finish(IncidentBatch batch, IncidentState state, long incidents) {
        Instant now = now();
        batch.close(state, incidents, now);
        batch.problem.close(state, incidents, now);
        count(batch.report.fingerprint().kind(), state, incidents);
        if (batch.open == 0) {
            openBatches--;
            if (batch.logged) {
                log.closed(batch.first());
            }
        }
        listeners.announce(incidents, (index, detailed) -> batch.member(batch.open + index, detailed, state, now));
    }

    /** Counts as lost what is still open because the limits left it unwatched. */
    public synchronized void end() {
        ended = true;
        Instant now = now();
        counts.replaceAll((kind, count) -> CountChanges.after(count, IncidentState.LOST, count.open()));
        problems.values().forEach(problem -> problem.loseAll(now));
    }

    public synchronized void droppedWatches(long watches) {
        droppedWatches += watches;
    }

    public synchronized Totals totals(long rejections, long pending) {
        Map<IncidentKind, Counts> kinds = new EnumMap<>(IncidentKind.class);
        for (IncidentKind kind : IncidentKind.values()) {
            kinds.put(kind, counts.getOrDefault(kind, CountChanges.ZERO));
        }
        var dropped =
                new Totals.Dropped(evictedProblems, droppedDetails, droppedWatches, log.dropped(), listeners.dropped());
        return new Totals(rejections, pending, ignored, kinds, dropped);
    }

    public synchronized Overview overview(long rejections, long pending) {
        Instant now = now();
        Map<IncidentKind, List<Long>> timeline = new EnumMap<>(IncidentKind.class);
        for (IncidentKind kind : IncidentKind.values()) {
            timeline.put(kind, activity(kind).until(now));
        }
        List<Problem> list = new ArrayList<>();
        problems.values().forEach(problem -> list.add(problem.snapshot(now)));
        Collections.reverse(list);
        list.sort(Comparator.comparing(problem -> !problem.kind().isAlarm()));
        return new Overview(
                now,
                totals(rejections, pending),
                new Timeline(MinuteCounts.start(now), MinuteCounts.STEP, timeline),
                list);
    }

    public synchronized Optional<Problem> problem(String id) {
        return Optional.ofNullable(problems.get(id)).map(problem -> problem.snapshot(now()));
    }

    public synchronized List<Incident> incidents(String id) {
        ProblemEntry problem = problems.get(id);
        List<Incident> incidents = new ArrayList<>();
        if (problem != null) {
            problem.recent().forEach(batch -> incidents.add(0, batch.first()));
        }
        return List.copyOf(incidents);
    }

    public synchronized boolean forget(String id) {
        ProblemEntry problem = problems.remove(id);
        if (problem == null) {
            return false;
        }
        problem.recent().forEach(this::leaveStore);
        problem.recent().clear();
        return true;
    }

    /** Evicts the least recently seen problem, sparing the alarms if it can. */
    private void makeRoom() {
        if (problems.size() >= MAX_PROBLEMS) {
            ProblemEntry victim = problems.values().stream()
                    .filter(problem -> !problem.fingerprint.kind().isAlarm())
                    .findFirst()
                    .orElseGet(() -> problems.values().iterator().next());
            forget(victim.fingerprint.problemId());
            evictedProblems++;
        }
    }

    private void leaveStore(IncidentBatch batch) {
        if (openBatches > MAX_OPEN_WITH_DETAILS) {
            batch.report = batch.report.withoutDetails();
        }
    }

    private void count(IncidentKind kind, IncidentState state, long incidents) {
        counts.put(kind, CountChanges.after(counts.getOrDefault(kind, CountChanges.ZERO), state, incidents));
    }

    private MinuteCounts activity(IncidentKind kind) {
        return activity.computeIfAbsent(kind, unused -> new MinuteCounts());
    }

    /** Never runs backwards, or a reader that asks what has changed since its last visit would miss something. */
    private Instant now() {
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        latest = now.isAfter(latest) ? now : latest;
        return latest;
    }
}

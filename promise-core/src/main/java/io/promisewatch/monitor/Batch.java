package io.promisewatch.monitor;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Incidents that were reported together, under consecutive numbers. Outside of a storm it is one. Only the first has
 * details; the others cannot be told apart, so they close from the last number down. Guarded by the ledger's lock.
 */
final class Batch {
    final ProblemEntry problem;
    final long firstNumber;
    Report report;
    long open;

    /** Its report is in the log, so its end belongs there too. */
    boolean logged;

    private IncidentState firstState = IncidentState.OPEN;
    private @Nullable Instant firstClosedAt;

    Batch(ProblemEntry problem, long firstNumber, Report report, long size) {
        this.problem = problem;
        this.firstNumber = firstNumber;
        this.report = report;
        this.open = size;
    }

    Incident first() {
        return new Incident(firstNumber, report, firstState, firstClosedAt);
    }

    Incident member(long index, IncidentState state, @Nullable Instant closedAt) {
        return new Incident(firstNumber + index, index == 0 ? report : report.withoutDetails(), state, closedAt);
    }

    void close(IncidentState state, long incidents, Instant now) {
        open -= incidents;
        if (open == 0) {
            firstState = state;
            firstClosedAt = now;
        }
    }
}

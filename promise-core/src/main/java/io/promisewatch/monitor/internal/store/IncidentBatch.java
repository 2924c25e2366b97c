package io.promisewatch.monitor.internal.store;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.internal.report.Report;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Incidents that were reported together, under consecutive numbers. Outside of a storm it is one. Only the first has
 * details; the others cannot be told apart, so they close from the last number down. Guarded by the store's lock.
 */
public final class IncidentBatch {
    final ProblemEntry problem;
    final long firstNumber;
    Report report;
    long open;

    /** Its report is in the log, so its end belongs there too. */
    boolean logged;

    private IncidentState firstState = IncidentState.OPEN;
    private @Nullable Instant firstClosedAt;

    IncidentBatch(ProblemEntry problem, long firstNumber, Report report, long size) {
        this.problem = problem;
        this.firstNumber = firstNumber;
        this.report = report;
        this.open = size;
    }

    public IncidentKind kind() {
        return report.fingerprint().kind();
    }

    Incident first() {
        return member(0, true, firstState, firstClosedAt);
    }

    Incident member(long index, boolean detailed, IncidentState state, @Nullable Instant closedAt) {
        return (index == 0 && detailed ? report : report.withoutDetails())
                .toBuilder()
                        .number(firstNumber + index)
                        .state(state)
                        .closedAt(closedAt)
                        .build();
    }

    void close(IncidentState state, long incidents, Instant now) {
        open -= incidents;
        if (open == 0) {
            firstState = state;
            firstClosedAt = now;
        }
    }
}

package io.promisewatch.monitor;

import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.RequestContext;
import io.promisewatch.monitor.trace.Segment;
import io.promisewatch.monitor.trace.StepTiming;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The text of an incident, before it has a number. */
record Report(Subject subject, Instant time, Details details) {

    /** Which problem it is. */
    record Subject(
            String problemId,
            IncidentKind kind,
            IncidentSource source,
            @Nullable String exception,
            @Nullable Frame site,
            boolean ignored) {}

    /** What a storm has no room for. */
    record Details(
            @Nullable String message,
            @Nullable String thread,
            @Nullable String discardedBy,
            boolean full,
            RequestContext context,
            List<Segment> trace,
            long omittedSteps,
            List<Incident.Cause> causes,
            int omittedCauses,
            List<StepTiming> steps) {

        static final Details NONE =
                new Details(null, null, null, false, RequestContext.NONE, List.of(), 0, List.of(), 0, List.of());
    }

    @SuppressWarnings("ReferenceEquality") // on JDK 17 a record's equals leaves this class loader in a JDK cache
    boolean hasDetails() {
        return details != Details.NONE;
    }

    Report withoutDetails() {
        return new Report(subject, time, Details.NONE);
    }
}

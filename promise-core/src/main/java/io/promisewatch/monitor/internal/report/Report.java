package io.promisewatch.monitor.internal.report;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentBuilder;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentSource;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.RequestContext;
import io.promisewatch.monitor.trace.Segment;
import io.promisewatch.monitor.trace.StepTiming;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The text of an incident, before it has a number. */
public record Report(Fingerprint fingerprint, Instant time, Details details) {

    /** Which problem it is. */
    public record Fingerprint(
            String problemId,
            IncidentKind kind,
            IncidentSource source,
            @Nullable String exception,
            @Nullable Frame site,
            @Nullable Frame droppedAt,
            @Nullable String formerId,
            @Nullable String futureType,
            boolean ignored) {}

    /** What a storm has no room for. */
    public record Details(
            @Nullable String message,
            @Nullable String thread,
            @Nullable String discardedBy,
            @Nullable String explanation,
            boolean full,
            RequestContext context,
            List<Segment> trace,
            long omittedSteps,
            List<Incident.Cause> causes,
            int omittedCauses,
            List<StepTiming> steps) {

        static final Details NONE =
                new Details(null, null, null, null, false, RequestContext.NONE, List.of(), 0, List.of(), 0, List.of());
    }

    @SuppressWarnings("ReferenceEquality") // on JDK 17 a record's equals leaves this class loader in a JDK cache
    public boolean hasDetails() {
        return details != Details.NONE;
    }

    public Report withoutDetails() {
        return new Report(fingerprint, time, Details.NONE);
    }

    /** Returns an incident that lacks only its number and state. */
    public IncidentBuilder toBuilder() {
        return Incident.builder(fingerprint.kind())
                .time(time)
                .problemId(fingerprint.problemId())
                .source(fingerprint.source())
                .exception(fingerprint.exception())
                .site(fingerprint.site())
                .droppedAt(fingerprint.droppedAt())
                .futureType(fingerprint.futureType())
                .explanation(details.explanation())
                .message(details.message())
                .thread(details.thread())
                .discardedBy(details.discardedBy())
                .full(details.full())
                .context(details.context())
                .trace(details.trace())
                .omittedSteps(details.omittedSteps())
                .causes(details.causes())
                .omittedCauses(details.omittedCauses())
                .steps(details.steps());
    }
}

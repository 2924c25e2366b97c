package io.promisewatch.monitor;

import static java.util.Objects.requireNonNull;

import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.RequestContext;
import io.promisewatch.monitor.trace.Segment;
import io.promisewatch.monitor.trace.StepTiming;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds an {@link Incident}, such as one to test an {@link IncidentListener} with. What is not set is empty. */
public final class IncidentBuilder {
    final IncidentKind kind;
    long number = 1;
    String problemId = "0000000000000000";
    IncidentState state = IncidentState.OPEN;
    IncidentSource source = IncidentSource.PROMISE;

    @Nullable
    String exception;

    @Nullable
    String message;

    @Nullable
    Frame site;

    @Nullable
    Frame droppedAt;

    @Nullable
    String futureType;

    @Nullable
    String explanation;

    Instant time = Instant.EPOCH;

    @Nullable
    Instant closedAt;

    @Nullable
    String thread;

    @Nullable
    String discardedBy;

    boolean full;
    RequestContext context = RequestContext.NONE;
    List<Segment> trace = List.of();
    long omittedSteps;
    List<Incident.Cause> causes = List.of();
    int omittedCauses;
    List<StepTiming> steps = List.of();

    IncidentBuilder(IncidentKind kind) {
        this.kind = requireNonNull(kind, "kind is null");
    }

    /** Sets the number that the log shows; 1 by default. */
    public IncidentBuilder number(long number) {
        this.number = number;
        return this;
    }

    /** Sets the id of its problem. */
    public IncidentBuilder problemId(String problemId) {
        this.problemId = requireNonNull(problemId, "problemId is null");
        return this;
    }

    /** Sets what has become of it; open by default. */
    public IncidentBuilder state(IncidentState state) {
        this.state = requireNonNull(state, "state is null");
        return this;
    }

    /** Sets where it began; in a promise by default. */
    public IncidentBuilder source(IncidentSource source) {
        this.source = requireNonNull(source, "source is null");
        return this;
    }

    /** Sets the name of the exception's class. */
    public IncidentBuilder exception(@Nullable String exception) {
        this.exception = exception;
        return this;
    }

    /** Sets the message. */
    public IncidentBuilder message(@Nullable String message) {
        this.message = message;
        return this;
    }

    /** Sets the application line where it began. */
    public IncidentBuilder site(@Nullable Frame site) {
        this.site = site;
        return this;
    }

    /** Sets the line that dropped the failure. */
    public IncidentBuilder droppedAt(@Nullable Frame droppedAt) {
        this.droppedAt = droppedAt;
        return this;
    }

    /** Sets the type of the future in which it began. */
    public IncidentBuilder futureType(@Nullable String futureType) {
        this.futureType = futureType;
        return this;
    }

    /** Sets what the report says beside its trace. */
    public IncidentBuilder explanation(@Nullable String explanation) {
        this.explanation = explanation;
        return this;
    }

    /** Sets when it happened; the epoch by default. */
    public IncidentBuilder time(Instant time) {
        this.time = requireNonNull(time, "time is null");
        return this;
    }

    /** Sets when it was handled or lost. */
    public IncidentBuilder closedAt(@Nullable Instant closedAt) {
        this.closedAt = closedAt;
        return this;
    }

    /** Sets the name of the thread that failed or is blocked. */
    public IncidentBuilder thread(@Nullable String thread) {
        this.thread = thread;
        return this;
    }

    /** Sets why a discarded failure is no alarm. */
    public IncidentBuilder discardedBy(@Nullable String discardedBy) {
        this.discardedBy = discardedBy;
        return this;
    }

    /** Sets whether the failing step's whole stack was captured. */
    public IncidentBuilder full(boolean full) {
        this.full = full;
        return this;
    }

    /** Sets on whose behalf the step ran. */
    public IncidentBuilder context(RequestContext context) {
        this.context = requireNonNull(context, "context is null");
        return this;
    }

    /** Sets the stitched trace. */
    public IncidentBuilder trace(List<Segment> trace) {
        this.trace = List.copyOf(requireNonNull(trace, "trace is null"));
        return this;
    }

    /** Sets how many steps were cut from the trace. */
    public IncidentBuilder omittedSteps(long omittedSteps) {
        this.omittedSteps = omittedSteps;
        return this;
    }

    /** Sets the exception's causes. */
    public IncidentBuilder causes(List<Incident.Cause> causes) {
        this.causes = List.copyOf(requireNonNull(causes, "causes is null"));
        return this;
    }

    /** Sets how many causes were cut. */
    public IncidentBuilder omittedCauses(int omittedCauses) {
        this.omittedCauses = omittedCauses;
        return this;
    }

    /** Sets the waterfall. */
    public IncidentBuilder steps(List<StepTiming> steps) {
        this.steps = List.copyOf(requireNonNull(steps, "steps is null"));
        return this;
    }

    /** Returns a new incident. */
    public Incident build() {
        return new Incident(this);
    }
}

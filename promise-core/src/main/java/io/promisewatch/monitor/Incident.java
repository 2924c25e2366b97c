package io.promisewatch.monitor;

import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.RequestContext;
import io.promisewatch.monitor.trace.Segment;
import io.promisewatch.monitor.trace.StepTiming;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One occurrence of a problem, as it stood at one moment. It is immutable, bounded text, and refers to no promise,
 * value or exception. In a storm most incidents come without details: no message, trace, steps or context.
 */
public final class Incident {
    private final IncidentKind kind;
    private final long number;
    private final String problemId;
    private final IncidentState state;
    private final IncidentSource source;
    private final @Nullable String exception;
    private final @Nullable String message;
    private final @Nullable Frame site;
    private final @Nullable Frame droppedAt;
    private final @Nullable String futureType;
    private final @Nullable String explanation;
    private final Instant time;
    private final @Nullable Instant closedAt;
    private final @Nullable String thread;
    private final @Nullable String discardedBy;
    private final boolean full;
    private final RequestContext context;
    private final List<Segment> trace;
    private final long omittedSteps;
    private final List<Cause> causes;
    private final int omittedCauses;
    private final List<StepTiming> steps;

    Incident(IncidentBuilder builder) {
        kind = builder.kind;
        number = builder.number;
        problemId = builder.problemId;
        state = builder.state;
        source = builder.source;
        exception = builder.exception;
        message = builder.message;
        site = builder.site;
        droppedAt = builder.droppedAt;
        futureType = builder.futureType;
        explanation = builder.explanation;
        time = builder.time;
        closedAt = builder.closedAt;
        thread = builder.thread;
        discardedBy = builder.discardedBy;
        full = builder.full;
        context = builder.context;
        trace = builder.trace;
        omittedSteps = builder.omittedSteps;
        causes = builder.causes;
        omittedCauses = builder.omittedCauses;
        steps = builder.steps;
    }

    /** Returns a builder for an incident of this kind, for tests of a listener. */
    public static IncidentBuilder builder(IncidentKind kind) {
        return new IncidentBuilder(kind);
    }

    /**
     * An exception in the chain of causes.
     *
     * @param exception the name of its class
     * @param message its sanitised message
     * @param frames where it was made
     * @param omittedFrames how many frames the limits cut
     */
    public record Cause(String exception, @Nullable String message, List<Frame> frames, int omittedFrames) {

        /** Copies the frames. */
        public Cause {
            frames = List.copyOf(frames);
        }
    }

    /** Returns the number that the log shows in brackets. A monitor counts from one. */
    public long number() {
        return number;
    }

    /** Returns the id of its {@link Problem}. */
    public String problemId() {
        return problemId;
    }

    /** Returns what went wrong. */
    public IncidentKind kind() {
        return kind;
    }

    /** Returns what had become of it. */
    public IncidentState state() {
        return state;
    }

    /** Returns whether it began in a promise or in a future. */
    public IncidentSource source() {
        return source;
    }

    /** Returns the name of the exception's class; null for a stuck promise or a blocked handler. */
    public @Nullable String exception() {
        return exception;
    }

    /** Returns the exception's sanitised message, at most 1,000 characters, or a text like {@code pending for 30 s}. */
    public @Nullable String message() {
        return message;
    }

    /** Returns the application line where it began, if one is known. */
    public @Nullable Frame site() {
        return site;
    }

    /** Returns the line to fix: the last one that had the failed promise or future, and did not handle it. Null where that
     * is not known, and for a stuck promise or a blocked handler. */
    public @Nullable Frame droppedAt() {
        return droppedAt;
    }

    /** Returns the type of the future in which it began, such as {@code FutureTask}; null if it began in a promise. */
    public @Nullable String futureType() {
        return futureType;
    }

    /** Returns what the trace does not show, such as why a future is stuck or that a periodic job has stopped. */
    public @Nullable String explanation() {
        return explanation;
    }

    /** Returns when the promise was rejected, or when it was found stuck or blocked. */
    public Instant time() {
        return time;
    }

    /** Returns when it was handled or lost. */
    public @Nullable Instant closedAt() {
        return closedAt;
    }

    /** Returns the name of the thread that failed or is blocked. */
    public @Nullable String thread() {
        return thread;
    }

    /** Returns why a discarded failure is no alarm: the operation that dropped it, such as {@code race}, or a reason. */
    public @Nullable String discardedBy() {
        return discardedBy;
    }

    /** Whether the failing step's whole stack and timings were captured, rather than a cached line. */
    public boolean isFull() {
        return full;
    }

    /** Returns on whose behalf the step ran. */
    public RequestContext context() {
        return context;
    }

    /** Returns the stitched trace: where it happened, then the steps that led there, latest first. */
    public List<Segment> trace() {
        return trace;
    }

    /** Returns how many steps the limits cut from the trace. */
    public long omittedSteps() {
        return omittedSteps;
    }

    /** Returns the exception's causes. Of more than eight, the first seven and the root cause are kept. */
    public List<Cause> causes() {
        return causes;
    }

    /** Returns how many causes the limit cut. */
    public int omittedCauses() {
        return omittedCauses;
    }

    /** Returns the waterfall: the captured steps, in the order in which they were attached. */
    public List<StepTiming> steps() {
        return steps;
    }

    /** Returns the report as the log has it, with the stitched trace. */
    @Override
    public String toString() {
        return IncidentText.of(this);
    }
}

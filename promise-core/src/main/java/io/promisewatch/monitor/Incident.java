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
    private final long number;
    private final Report report;
    private final IncidentState state;
    private final @Nullable Instant closedAt;

    Incident(long number, Report report, IncidentState state, @Nullable Instant closedAt) {
        this.number = number;
        this.report = report;
        this.state = state;
        this.closedAt = closedAt;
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
        return report.subject().problemId();
    }

    /** Returns what went wrong. */
    public IncidentKind kind() {
        return report.subject().kind();
    }

    /** Returns what had become of it. */
    public IncidentState state() {
        return state;
    }

    /** Returns whether it began in a promise or in a future. */
    public IncidentSource source() {
        return report.subject().source();
    }

    /** Returns the name of the exception's class; null for a stuck promise or a blocked handler. */
    public @Nullable String exception() {
        return report.subject().exception();
    }

    /** Returns the exception's sanitised message, at most 1,000 characters, or a text like {@code pending for 30 s}. */
    public @Nullable String message() {
        return report.details().message();
    }

    /** Returns the application line to look at first, if one is known. */
    public @Nullable Frame site() {
        return report.subject().site();
    }

    /** Returns when the promise was rejected, or when it was found stuck or blocked. */
    public Instant time() {
        return report.time();
    }

    /** Returns when it was handled or lost. */
    public @Nullable Instant closedAt() {
        return closedAt;
    }

    /** Returns the name of the thread that failed or is blocked. */
    public @Nullable String thread() {
        return report.details().thread();
    }

    /** Returns the operation that dropped a discarded failure, such as {@code race}. */
    public @Nullable String discardedBy() {
        return report.details().discardedBy();
    }

    /** Whether the failing step's whole stack and timings were captured, rather than a cached line. */
    public boolean isFull() {
        return report.details().full();
    }

    /** Returns on whose behalf the step ran. */
    public RequestContext context() {
        return report.details().context();
    }

    /** Returns the stitched trace: where it happened, then the steps that led there, latest first. */
    public List<Segment> trace() {
        return report.details().trace();
    }

    /** Returns how many steps the limits cut from the trace. */
    public long omittedSteps() {
        return report.details().omittedSteps();
    }

    /** Returns the exception's causes. Of more than eight, the first seven and the root cause are kept. */
    public List<Cause> causes() {
        return report.details().causes();
    }

    /** Returns how many causes the limit cut. */
    public int omittedCauses() {
        return report.details().omittedCauses();
    }

    /** Returns the waterfall: the captured steps, in the order in which they were attached. */
    public List<StepTiming> steps() {
        return report.details().steps();
    }

    Incident withoutDetails() {
        return new Incident(number, report.withoutDetails(), state, closedAt);
    }

    /** Returns the report as the log has it, with the stitched trace. */
    @Override
    public String toString() {
        return LogText.report(this);
    }
}

package io.promisewatch.monitor;

import io.promisewatch.monitor.capture.FrameFilter;
import io.promisewatch.monitor.capture.FrameFilter.Stack;
import io.promisewatch.monitor.capture.Hop;
import io.promisewatch.monitor.capture.Stitcher;
import io.promisewatch.monitor.capture.Stitcher.Anchor;
import io.promisewatch.monitor.capture.Tracer;
import io.promisewatch.monitor.capture.Waterfall;
import io.promisewatch.monitor.spi.Durations;
import io.promisewatch.monitor.spi.PendingSource.Waiter;
import io.promisewatch.monitor.spi.SchedulerThread;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.RequestContext;
import io.promisewatch.monitor.trace.Segment;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Puts reports together. It runs the user's code, so only the monitor's thread calls it, and under no lock. */
final class Reports {
    private final Config config;
    private final FrameFilter filter;
    private final Tracer tracer;
    private final Stitcher stitcher;
    final Subjects subjects;

    Reports(Config config, FrameFilter filter, Tracer tracer) {
        this.config = config;
        this.filter = filter;
        this.tracer = tracer;
        this.stitcher = new Stitcher(filter);
        this.subjects = new Subjects(config, filter, stitcher);
    }

    /** Turns the exception into text, and lets go of it. */
    Thrown read(Failure failure) {
        Thrown thrown = failure.thrown;
        if (thrown == null) {
            subjects.throwSite(failure);
            thrown = Thrown.of(Objects.requireNonNull(failure.reason), filter, config.sanitizer());
            failure.thrown = thrown;
            failure.reason = null;
        }
        return thrown;
    }

    /** Turns the context and the steps into text, for a failure that may wait for long. */
    void detach(Failure failure) {
        if (!failure.detached) {
            failure.detached = true;
            RequestContext context = Text.describe(failure.context);
            failure.context = () -> context;
            failure.origin.decode();
            failure.last.decode();
        }
    }

    Report rejection(Failure failure, Report.Subject subject) {
        Thrown thrown = read(failure);
        Stitcher.Steps steps = steps(failure.origin);
        if (steps.segments().stream().allMatch(segment -> segment.frames().isEmpty())) {
            // Nothing is known of the way here, but the steps that passed the failure on show whose it is.
            steps = stitcher.steps(failure.last);
        }
        List<Segment> trace = new ArrayList<>();
        trace.add(segment(Segment.Role.THROWN, thrown.stack()));
        trace.addAll(steps.segments());
        if (failure.name != null && trace.size() > 1 && trace.get(1).name() == null) {
            Segment step = trace.get(1);
            trace.set(
                    1,
                    new Segment(
                            step.role(),
                            step.operation(),
                            failure.name,
                            step.repeats(),
                            step.frames(),
                            step.omittedFrames()));
        }
        var details = new Report.Details(
                thrown.message(),
                Text.label(failure.thread),
                subject.kind() == IncidentKind.DISCARDED ? failure.discardedBy : null,
                Stitcher.isFull(failure.origin),
                Text.describe(failure.context),
                List.copyOf(trace),
                steps.omitted(),
                thrown.causes(),
                thrown.omittedCauses(),
                Waterfall.of(filter, List.of(failure.origin, failure.last)));
        return new Report(subject, wallTime(failure.time), details);
    }

    Report bare(Report.Subject subject, long time) {
        return new Report(subject, wallTime(time), Report.Details.NONE);
    }

    Report stuck(IncidentSource source, Hop made, RequestContext context, List<Waiter> waiters, String message) {
        Stitcher.Steps steps = steps(made);
        List<Segment> trace = new ArrayList<>(steps.segments());
        List<Hop> ends = new ArrayList<>(List.of(made));
        Anchor anchor = stitcher.anchor(made);
        Frame awaitedAt = null;
        for (Waiter waiter : waiters) {
            Thread thread = waiter.thread();
            Stack stack = thread == null ? null : filter.stack(thread.getStackTrace());
            Segment segment = stack == null
                    ? stitcher.segment(waiter.hop(), Segment.Role.WAITER)
                    : new Segment(Segment.Role.WAITER, "await", null, 1, stack.frames(), stack.omitted());
            if (segment != null && !trace.contains(segment)) {
                trace.add(segment);
            }
            anchor = anchor != null ? anchor : stitcher.anchor(waiter.hop());
            awaitedAt = awaitedAt == null && stack != null ? stack.top() : awaitedAt;
            ends.add(waiter.hop());
        }
        anchor = anchor == null && awaitedAt == null ? stitcher.latestAnchor(made) : anchor;
        Report.Subject subject = subjects.of(IncidentKind.STUCK, source, anchor, awaitedAt, stitcher.line(made));
        return withoutException(subject, message, null, context, trace, steps.omitted(), ends);
    }

    Report blocked(Thread thread, StackTraceElement[] elements, SchedulerThread.Handler handler, long nanos) {
        Stack stack = filter.stack(elements);
        Stitcher.Steps steps = steps(handler.hop());
        List<Segment> trace = new ArrayList<>(List.of(segment(Segment.Role.THREAD, stack)));
        trace.addAll(steps.segments());
        // Not by the innermost frame, which in a busy handler differs from one sample to the next.
        Report.Subject subject = subjects.of(
                IncidentKind.BLOCKED,
                IncidentSource.PROMISE,
                stitcher.anchor(handler.hop()),
                filter.handlerEntry(elements),
                stack.top());
        String message = "has held its thread for " + Durations.formatRoughly(nanos);
        RequestContext context = Text.describe(handler.context());
        return withoutException(
                subject, message, thread.getName(), context, trace, steps.omitted(), List.of(handler.hop()));
    }

    private Report withoutException(
            Report.Subject subject,
            String message,
            @Nullable String thread,
            RequestContext context,
            List<Segment> trace,
            long omittedSteps,
            List<Hop> ends) {
        var details = new Report.Details(
                message,
                Text.label(thread),
                null,
                Stitcher.isFull(ends.get(0)),
                context,
                List.copyOf(trace),
                omittedSteps,
                List.of(),
                0,
                Waterfall.of(filter, ends));
        return new Report(subject, wallTime(config.now()), details);
    }

    private Stitcher.Steps steps(Hop origin) {
        tracer.reported(origin);
        return stitcher.steps(origin);
    }

    private static Segment segment(Segment.Role role, Stack stack) {
        return new Segment(role, null, null, 1, stack.frames(), stack.omitted());
    }

    private Instant wallTime(long tickerTime) {
        return Instant.now().minusNanos(config.now() - tickerTime).truncatedTo(ChronoUnit.MILLIS);
    }
}

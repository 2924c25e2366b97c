package io.promisewatch.monitor.internal.report;

import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.internal.capture.FrameFilter;
import io.promisewatch.monitor.internal.capture.FrameFilter.Stack;
import io.promisewatch.monitor.internal.capture.Stitcher;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.capture.Tracer;
import io.promisewatch.monitor.internal.capture.Waterfall;
import io.promisewatch.monitor.internal.config.Durations;
import io.promisewatch.monitor.internal.config.MonitorConfig;
import io.promisewatch.monitor.internal.intake.PendingSource;
import io.promisewatch.monitor.internal.intake.PendingSource.Waiter;
import io.promisewatch.monitor.internal.intake.SchedulerThread;
import io.promisewatch.monitor.internal.support.BoundedText;
import io.promisewatch.monitor.internal.support.LineText;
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
public final class ReportBuilder {
    private final MonitorConfig config;
    private final FrameFilter filter;
    private final Tracer tracer;
    private final Stitcher stitcher;
    public final Fingerprinter fingerprinter;

    public ReportBuilder(MonitorConfig config, FrameFilter filter, Tracer tracer) {
        this.config = config;
        this.filter = filter;
        this.tracer = tracer;
        this.stitcher = new Stitcher(filter);
        this.fingerprinter = new Fingerprinter(config, stitcher);
    }

    public Stitcher stitcher() {
        return stitcher;
    }

    /** Turns the exception into text, and lets go of it. */
    public ExceptionSnapshot read(RejectionDetails failure) {
        ExceptionSnapshot thrown = failure.thrown;
        if (thrown == null) {
            fingerprinter.throwSite(failure);
            thrown = ExceptionSnapshot.of(Objects.requireNonNull(failure.reason), filter, config.sanitizer());
            failure.thrown = thrown;
            failure.reason = null;
        }
        KeptException inCallback = failure.callbackThrew;
        if (inCallback != null) {
            failure.callbackFailure = describeCallback(inCallback);
            failure.callbackThrew = null;
        }
        return thrown;
    }

    private String describeCallback(KeptException thrown) {
        ExceptionSnapshot snapshot = ExceptionSnapshot.of(thrown, filter, config.sanitizer());
        Frame at = snapshot.stack().top();
        // A line break of the user's must not pass for one of the explanation's own.
        return LineText.escape(
                "The whenComplete callback that got this failure threw " + ExceptionSnapshot.nameOf(thrown.type)
                        + (snapshot.message() == null ? "" : ": " + snapshot.message())
                        + (at == null ? "" : " at " + at));
    }

    /** Turns the context and the steps into text, for a failure that may wait for long. */
    public void detach(RejectionDetails failure) {
        if (!failure.detached) {
            failure.detached = true;
            RequestContext context = BoundedText.describe(failure.context);
            failure.context = () -> context;
            failure.origin.decode();
            failure.last.decode();
        }
    }

    public Report rejection(RejectionDetails failure, Report.Fingerprint fingerprint) {
        ExceptionSnapshot thrown = read(failure);
        Stitcher.Steps steps = steps(failure.origin);
        if (steps.segments().stream().allMatch(segment -> segment.frames().isEmpty())) {
            // Nothing is known of the way here, but the steps that passed the failure on show whose it is.
            steps = stitcher.steps(failure.last);
        }
        List<Segment> trace = new ArrayList<>();
        trace.add(segment(Segment.Role.THROWN, thrown.stack()));
        trace.addAll(steps.segments());
        if (failure.name != null && trace.size() > 1) {
            trace.set(1, Stitcher.named(trace.get(1), failure.name));
        }
        var details = new Report.Details(
                thrown.message(),
                BoundedText.label(failure.thread),
                fingerprint.kind() == IncidentKind.DISCARDED ? failure.excuse() : null,
                failure.callbackFailure != null ? failure.callbackFailure : failure.explanation,
                Stitcher.isFull(failure.origin),
                BoundedText.describe(failure.context),
                List.copyOf(trace),
                steps.omitted(),
                thrown.causes(),
                thrown.omittedCauses(),
                Waterfall.of(filter, List.of(failure.origin, failure.last)));
        return new Report(fingerprint, wallTime(failure.time), details);
    }

    public Report bare(Report.Fingerprint fingerprint, long time) {
        return new Report(fingerprint, wallTime(time), Report.Details.NONE);
    }

    public Report stuck(
            @Nullable String futureType,
            TraceStep made,
            RequestContext context,
            List<Waiter> waiters,
            PendingSource.Diagnosis diagnosis,
            String message) {
        Stitcher.Steps steps = steps(made);
        List<Segment> trace = new ArrayList<>();
        Thread runner = diagnosis.runner();
        if (runner != null) {
            trace.add(segment(Segment.Role.THREAD, filter.stack(runner.getStackTrace())));
        }
        trace.addAll(steps.segments());
        List<Waiter> all = new ArrayList<>(waiters);
        diagnosis.blocked().forEach(thread -> all.add(new Waiter(TraceStep.NONE, thread)));
        List<TraceStep> ends = new ArrayList<>(List.of(made));
        Frame awaitedAt = null;
        for (Waiter waiter : all) {
            Thread thread = waiter.thread();
            Stack stack = thread == null ? null : filter.stack(thread.getStackTrace());
            Segment segment = stack == null
                    ? stitcher.segment(waiter.traceStep(), Segment.Role.WAITER)
                    : new Segment(Segment.Role.WAITER, "await", null, 1, stack.frames(), stack.omitted());
            if (segment != null && !trace.contains(segment)) {
                trace.add(segment);
            }
            awaitedAt = awaitedAt == null && stack != null ? stack.top() : awaitedAt;
            ends.add(waiter.traceStep());
        }
        // A deadlocked guard was made by no step. Its first waiter has the line to fix.
        Frame site = stitcher.line(
                made == TraceStep.NONE && !waiters.isEmpty() ? waiters.get(0).traceStep() : made);
        Report.Fingerprint fingerprint = fingerprinter.ofHang(IncidentKind.STUCK, futureType, ends, awaitedAt, site);
        return withoutException(
                fingerprint,
                message,
                runner == null ? null : runner.getName(),
                diagnosis.explanation(),
                context,
                trace,
                steps.omitted(),
                ends);
    }

    public Report blocked(Thread thread, StackTraceElement[] elements, SchedulerThread.Handler handler, long nanos) {
        Stack stack = filter.stack(elements);
        Stitcher.Steps steps = steps(handler.traceStep());
        List<Segment> trace = new ArrayList<>(List.of(segment(Segment.Role.THREAD, stack)));
        trace.addAll(steps.segments());
        // Not by the innermost frame, which in a busy handler differs from one sample to the next.
        Report.Fingerprint fingerprint = fingerprinter.ofHang(
                IncidentKind.BLOCKED, null, List.of(handler.traceStep()), filter.handlerEntry(elements), stack.top());
        String message = "has held its thread for " + Durations.formatRoughly(nanos);
        RequestContext context = BoundedText.describe(handler.context());
        return withoutException(
                fingerprint,
                message,
                thread.getName(),
                null,
                context,
                trace,
                steps.omitted(),
                List.of(handler.traceStep()));
    }

    private Report withoutException(
            Report.Fingerprint fingerprint,
            String message,
            @Nullable String thread,
            @Nullable String explanation,
            RequestContext context,
            List<Segment> trace,
            long omittedSteps,
            List<TraceStep> ends) {
        var details = new Report.Details(
                message,
                BoundedText.label(thread),
                null,
                explanation,
                Stitcher.isFull(ends.get(0)),
                context,
                List.copyOf(trace),
                omittedSteps,
                List.of(),
                0,
                Waterfall.of(filter, ends));
        return new Report(fingerprint, wallTime(config.now()), details);
    }

    private Stitcher.Steps steps(TraceStep origin) {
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

package io.promisewatch.agent.link;

import io.promisewatch.agent.runtime.hangs.HangAnalysis;
import io.promisewatch.agent.runtime.rules.Verdict;
import io.promisewatch.agent.runtime.state.ChainScope;
import io.promisewatch.agent.runtime.state.FutureTag;
import io.promisewatch.agent.runtime.state.PendingFuture;
import io.promisewatch.agent.runtime.state.ReadGroup;
import io.promisewatch.agent.runtime.state.Upstream;
import io.promisewatch.agent.runtime.state.WeakFuture;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.capture.Tracer;
import io.promisewatch.monitor.internal.intake.FutureVerdict;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import io.promisewatch.monitor.internal.intake.Patience;
import io.promisewatch.monitor.internal.intake.Rejection;
import io.promisewatch.monitor.internal.intake.WorkInFlight;
import io.promisewatch.monitor.internal.report.Report;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One chain's monitor and request. */
final class MonitorScope extends ChainScope {
    private static final String STOPPED =
            "This periodic job has stopped: an executor never runs a job again once it has thrown."
                    + " Catch the exception inside the job.";

    final MonitorIntake intake;
    final Tracer tracer;
    final @Nullable Supplier<RequestContext> context;

    /** Whether the monitor was merely the default, which may be another by the time that the chain fails. */
    private final boolean byDefault;

    MonitorScope(MonitorIntake intake, boolean byDefault, @Nullable Supplier<RequestContext> context, ReadGroup group) {
        super(group, context != null, intake.followedWork() != null);
        this.intake = intake;
        this.tracer = intake.tracer();
        this.context = context;
        this.byDefault = byDefault && !followsWork;
    }

    boolean isTests() {
        return followsWork;
    }

    /** Returns another copy's trace step as none. */
    static TraceStep own(Object traceStep) {
        return traceStep instanceof TraceStep step ? step : TraceStep.NONE;
    }

    @Override
    public Object shared(Object traceStep) {
        return tracer.shared(own(traceStep));
    }

    @Override
    protected @Nullable Object recall(@Nullable Object parentStep, int serial) {
        return tracer.recall(parentStep != null ? parentStep : tracer.root(), serial);
    }

    @Override
    protected @Nullable WeakFuture watchSoon(WeakFuture source) {
        return (WeakFuture) intake.pendingSoon(source, note -> ((WeakFuture) note).tag.isDone());
    }

    @Override
    protected boolean isTimed(Object traceStep) {
        return own(traceStep).isCaptured();
    }

    @Override
    protected void settled(Object traceStep) {
        own(traceStep).settled();
    }

    @Override
    protected void follow(FutureTag pending) {
        Objects.requireNonNull(intake.followedWork()).add(new Work(pending));
    }

    @Override
    protected boolean admitsPending() {
        return intake.admitsPending();
    }

    @Override
    protected Watch watch(PendingFuture future) {
        return WatchedFuture.start(future, this);
    }

    @Override
    protected void began(Throwable reason, Object originStep) {
        forFailures().attachTrace(reason, own(originStep));
    }

    @Override
    protected Report failed(Throwable reason, Object originStep, Failure failure) {
        return new FailedFuture(forFailures().futureFailed(reason, own(originStep), context, translate(failure)));
    }

    private MonitorIntake forFailures() {
        return byDefault ? (MonitorIntake) Monitor.getDefault() : intake;
    }

    private static FutureVerdict translate(Failure failure) {
        Verdict verdict = failure.verdict();
        return new FutureVerdict(
                failure.futureType(),
                failure.droppedAt() instanceof CallSite site ? site : null,
                own(failure.lastStep()),
                verdict.decisive().excuse(),
                verdict.isUrgent() ? Patience.SHORT : verdict.canWait() ? Patience.LONG : Patience.NORMAL,
                verdict.held(),
                verdict.isUrgent() ? STOPPED : null,
                failure.callbackThrew());
    }

    private record FailedFuture(Rejection rejection) implements Report {
        @Override
        public void handled() {
            rejection.handled();
        }

        @Override
        public boolean update(Failure failure) {
            return rejection.judged(translate(failure));
        }
    }

    private record Work(FutureTag tag) implements WorkInFlight.Work {
        @Override
        public boolean isDone() {
            return tag.isDone();
        }

        @Override
        public boolean isUnderWay() {
            return Upstream.isUnderWay(tag);
        }

        @Override
        public boolean isUnclaimed() {
            return HangAnalysis.isUnclaimed(tag);
        }
    }
}

package io.promisewatch.agent.link;

import io.promisewatch.agent.hook.ChainScope;
import io.promisewatch.agent.hook.FutureTag;
import io.promisewatch.agent.hook.HangAnalysis;
import io.promisewatch.agent.hook.PendingFuture;
import io.promisewatch.agent.hook.ReadGroup;
import io.promisewatch.agent.hook.Upstream;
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
    protected @Nullable FutureTag watchSoon(FutureTag source) {
        return (FutureTag) intake.pendingSoon(source, note -> ((FutureTag) note).isDone());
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
    protected Report failed(Throwable reason, Object originStep, Verdict verdict) {
        return new FailedFuture(forFailures().futureFailed(reason, own(originStep), context, translate(verdict)));
    }

    private MonitorIntake forFailures() {
        return byDefault ? (MonitorIntake) Monitor.getDefault() : intake;
    }

    private static FutureVerdict translate(Verdict verdict) {
        return new FutureVerdict(
                verdict.futureType(),
                verdict.droppedAt() instanceof CallSite site ? site : null,
                own(verdict.lastStep()),
                verdict.discardedBy(),
                verdict.urgent() ? Patience.SHORT : verdict.readLater() ? Patience.LONG : Patience.NORMAL,
                verdict.held(),
                verdict.explanation(),
                verdict.callbackThrew());
    }

    private record FailedFuture(Rejection rejection) implements Report {
        @Override
        public void handled() {
            rejection.handled();
        }

        @Override
        public boolean update(Verdict verdict) {
            return rejection.judged(translate(verdict));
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

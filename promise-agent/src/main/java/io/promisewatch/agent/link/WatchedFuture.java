package io.promisewatch.agent.link;

import io.promisewatch.agent.runtime.hangs.HangAnalysis;
import io.promisewatch.agent.runtime.rules.WaitRules;
import io.promisewatch.agent.runtime.state.ChainScope;
import io.promisewatch.agent.runtime.state.HookedCall;
import io.promisewatch.agent.runtime.state.PendingFuture;
import io.promisewatch.agent.runtime.state.Upstream;
import io.promisewatch.agent.runtime.state.VerdictLog;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.PendingSource;
import io.promisewatch.monitor.trace.RequestContext;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A pending future, as the monitor sees it. */
final class WatchedFuture implements ChainScope.Watch, PendingSource {
    private final PendingFuture future;
    private final MonitorScope scope;
    private Ticket ticket = Ticket.NONE;

    private WatchedFuture(PendingFuture future, MonitorScope scope) {
        this.future = future;
        this.scope = scope;
    }

    static WatchedFuture start(PendingFuture future, MonitorScope scope) {
        WatchedFuture watched = new WatchedFuture(future, scope);
        watched.ticket = scope.intake.pending(watched);
        return watched;
    }

    @Override
    public void waitersChanged() {
        ticket.waitersChanged();
    }

    @Override
    public void settled() {
        try {
            ticket.settled();
        } finally {
            // Were it collected before the monitor has heard, it would count as lost.
            Reference.reachabilityFence(this);
        }
    }

    @Override
    public TraceStep traceStep() {
        return MonitorScope.own(Objects.requireNonNull(future.tag.traceStep));
    }

    @Override
    public @Nullable Supplier<RequestContext> context() {
        return scope.context;
    }

    @Override
    public List<Waiter> waiters() {
        List<Object> found = future.waiters();
        if (found.isEmpty()) {
            return List.of();
        }
        // A callback on a signal is listed, but does not count as waiting.
        HookedCall site = site();
        HookedCall forwarded = Upstream.ownSignal(future.tag);
        BooleanSupplier exists = WaitRules.rearms(site) ? existence() : () -> true;
        BooleanSupplier counts =
                () -> !site.isSignal() && (forwarded == null || !forwarded.isSignal()) && exists.getAsBoolean();
        return found.stream()
                .map(waiter -> waiter instanceof Thread thread
                        ? new Waiter(TraceStep.NONE, thread)
                        : new Waiter(MonitorScope.own(waiter), null, counts))
                .toList();
    }

    @Override
    public String futureType() {
        return future.typeName();
    }

    @Override
    public boolean isSignal() {
        return Upstream.ownSignal(future.tag) != null || future.isNotDue();
    }

    @Override
    public @Nullable Diagnosis diagnose() {
        HangAnalysis.Finding finding = HangAnalysis.of(future);
        if (finding != null) {
            VerdictLog.stuck(site());
        }
        return finding == null ? null : new Diagnosis(finding.explanation(), finding.runner(), finding.blocked());
    }

    @Override
    public Runnable onHarmlessLoss() {
        return site()::countCollected;
    }

    private HookedCall site() {
        return Objects.requireNonNull(future.tag.site);
    }

    /** Returns a test of whether it has not been collected. */
    private BooleanSupplier existence() {
        WeakReference<WatchedFuture> self = new WeakReference<>(this);
        return () -> !self.refersTo(null);
    }
}

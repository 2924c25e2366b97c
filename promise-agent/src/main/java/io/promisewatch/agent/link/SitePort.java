package io.promisewatch.agent.link;

import io.promisewatch.agent.hook.FutureWaiters;
import io.promisewatch.agent.hook.MonitorPort;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.capture.Tracer;
import io.promisewatch.monitor.internal.intake.FutureAgent;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import io.promisewatch.monitor.internal.intake.PendingSource;
import io.promisewatch.monitor.internal.intake.Rejection;
import io.promisewatch.monitor.trace.RequestContext;
import java.lang.ref.Reference;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Feeds what happens at one call site to whichever monitor is the default at that moment. */
record SitePort(CallSite site) implements MonitorPort {

    /** Returns null for another copy's trace step, and for a weakly held one that is gone. */
    static @Nullable TraceStep traceStep(@Nullable Object held) {
        return held instanceof TraceStep traceStep
                ? traceStep
                : held instanceof Reference<?> weak ? traceStep(weak.get()) : null;
    }

    private static MonitorIntake recorder() {
        return (MonitorIntake) Monitor.getDefault();
    }

    @Override
    public Object next(@Nullable Object parentTraceStep) {
        Tracer tracer = recorder().tracer();
        TraceStep parent = traceStep(parentTraceStep);
        return tracer.nextAt(parent != null ? parent : tracer.root(), site);
    }

    @Override
    public @Nullable Object promiseTraceStep(CompletableFuture<?> future) {
        // A failed test for an interface is slow, and nearly every future is a plain one.
        return future.getClass() != CompletableFuture.class && future instanceof FutureAgent.FromPromise promise
                ? promise.promiseTraceStep()
                : null;
    }

    @Override
    public boolean isTimed(Object traceStep) {
        return ((TraceStep) traceStep).isCaptured();
    }

    @Override
    public void settled(Object traceStep) {
        ((TraceStep) traceStep).settled();
    }

    @Override
    public Watch pending(Object traceStep, Supplier<FutureWaiters> waiters) {
        PendingFuture source = new PendingFuture((TraceStep) traceStep, waiters);
        source.ticket = recorder().pending(source);
        return source;
    }

    @Override
    public Report failed(Throwable reason, Object originTraceStep) {
        TraceStep origin = traceStep(originTraceStep);
        Rejection rejection = recorder().rejected(reason, origin != null ? origin : TraceStep.NONE, false, null);
        rejection.fromFuture();
        return new FailedFuture(rejection);
    }

    private static final class PendingFuture implements Watch, PendingSource {
        private final TraceStep traceStep;
        private final Supplier<FutureWaiters> waiters;
        private Ticket ticket = Ticket.NONE;

        PendingFuture(TraceStep traceStep, Supplier<FutureWaiters> waiters) {
            this.traceStep = traceStep;
            this.waiters = waiters;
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
            return traceStep;
        }

        @Override
        public @Nullable Supplier<RequestContext> context() {
            return null;
        }

        @Override
        public List<Waiter> waiters() {
            return waiters.get().list().stream()
                    .map(waiter -> new Waiter(
                            waiter instanceof TraceStep step ? step : TraceStep.NONE,
                            waiter instanceof Thread thread ? thread : null))
                    .toList();
        }

        @Override
        public boolean isFuture() {
            return true;
        }
    }

    private static final class FailedFuture implements Report {
        private final Rejection rejection;
        private boolean holding;

        FailedFuture(Rejection rejection) {
            this.rejection = rejection;
        }

        @Override
        public void handled() {
            rejection.handled();
        }

        @Override
        public void update(@Nullable Object lastTraceStep, boolean held, @Nullable String discardedBy) {
            if (lastTraceStep instanceof TraceStep last) {
                rejection.passed(last);
            }
            if (discardedBy != null) {
                rejection.discarded(discardedBy);
            }
            if (held && !holding) {
                rejection.hold();
            } else if (holding && !held) {
                rejection.release();
            }
            holding = held;
        }
    }
}

package io.promisewatch.agent.link;

import io.promisewatch.agent.runtime.state.ChainScope;
import io.promisewatch.agent.runtime.state.MonitorPort;
import io.promisewatch.agent.runtime.state.ReadGroup;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.capture.Tracer;
import io.promisewatch.monitor.internal.intake.FutureAgent;
import io.promisewatch.monitor.internal.intake.Installations;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call site's way to the monitor's classes. */
final class SitePort implements MonitorPort {
    private final CallSite site;

    SitePort(CallSite site) {
        this.site = site;
    }

    /** The monitor is that of the thread's engine, or that of the test which started the running task, or the default. */
    @Override
    public ChainScope newScope(@Nullable ChainScope running, ReadGroup group) {
        MonitorScope outer = running instanceof MonitorScope own ? own : null;
        MonitorIntake intake = Installations.threadsMonitor();
        boolean byDefault = intake == null;
        if (intake == null) {
            intake = outer != null && outer.isTests() ? outer.intake : (MonitorIntake) Monitor.getDefault();
        }
        Supplier<RequestContext> context = intake.recordContext();
        return new MonitorScope(intake, byDefault, context != null || outer == null ? context : outer.context, group);
    }

    @Override
    public boolean owns(ChainScope scope) {
        return scope instanceof MonitorScope;
    }

    @Override
    public Object next(ChainScope scope, @Nullable Object parentStep, int serial) {
        Tracer tracer = ((MonitorScope) scope).tracer;
        return tracer.nextAt(parentStep instanceof TraceStep parent ? parent : tracer.root(), site, serial);
    }

    @Override
    public @Nullable Object promiseTraceStep(Object future) {
        // A failed test for an interface is slow, and nearly every future is a plain one.
        return future.getClass() != CompletableFuture.class && future instanceof FutureAgent.FromPromise promise
                ? promise.promiseTraceStep()
                : null;
    }

    @Override
    public Object site() {
        return site;
    }

    @Override
    public boolean isPromise(Object stage) {
        return stage instanceof FutureAgent.HeldPromise;
    }

    @Override
    public void holds(Object promise, boolean dropped) {
        if (promise instanceof FutureAgent.HeldPromise held) {
            held.heldAt(site, dropped);
        }
    }
}

package io.promisewatch;

import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.capture.Tracer;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a derived promise inherits: the engine, with the parts that every step needs at hand, and the bound context. */
final class EngineScope {
    final Engine engine;
    final Dispatcher dispatcher;
    final MonitorIntake intake;
    final Tracer tracer;
    final @Nullable Object bound;

    /** The same with nothing bound. */
    final EngineScope unbound;

    private final @Nullable ContextPropagator propagator;

    EngineScope(Engine engine, Dispatcher dispatcher, MonitorIntake intake, @Nullable ContextPropagator propagator) {
        this.engine = engine;
        this.dispatcher = dispatcher;
        this.intake = intake;
        this.tracer = intake.tracer();
        this.propagator = propagator;
        this.bound = null;
        this.unbound = this;
    }

    EngineScope(EngineScope base, Object bound) {
        this.engine = base.engine;
        this.dispatcher = base.dispatcher;
        this.intake = base.intake;
        this.tracer = base.tracer;
        this.propagator = base.propagator;
        this.bound = bound;
        this.unbound = base.unbound;
    }

    static @Nullable Supplier<RequestContext> describer(ContextPropagator.@Nullable Captured context) {
        return context == null ? null : context::describe;
    }

    boolean propagates() {
        return propagator != null;
    }

    ContextPropagator.@Nullable Captured capture() {
        return propagator == null ? null : propagator.capture();
    }

    RejectedOutcome failure(
            Throwable reason, TraceStep origin, boolean thrownByHandler, ContextPropagator.@Nullable Captured context) {
        return new RejectedOutcome(intake.rejected(reason, origin, thrownByHandler, describer(context)));
    }
}

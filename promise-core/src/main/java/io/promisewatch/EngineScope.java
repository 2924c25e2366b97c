package io.promisewatch;

import io.promisewatch.internal.schedule.Dispatcher;
import io.promisewatch.internal.schedule.ThreadState;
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

    /** Who made the promise that has this bound context. See {@link ThreadState#user}. */
    private final @Nullable Object maker;

    private volatile boolean handedOn;

    EngineScope(Engine engine, Dispatcher dispatcher, MonitorIntake intake, @Nullable ContextPropagator propagator) {
        this.engine = engine;
        this.dispatcher = dispatcher;
        this.intake = intake;
        this.tracer = intake.tracer();
        this.propagator = propagator;
        this.bound = null;
        this.maker = null;
        this.unbound = this;
    }

    EngineScope(EngineScope base, Object bound) {
        this.engine = base.engine;
        this.dispatcher = base.dispatcher;
        this.intake = base.intake;
        this.tracer = base.tracer;
        this.propagator = base.propagator;
        this.bound = bound;
        this.maker = ThreadState.get().user();
        this.unbound = base.unbound;
    }

    /**
     * Returns the scope of a step that is attached now. A bound context goes on to the steps of whoever made the promise,
     * and to those of one caller that the promise is handed to. It does not go to a later user of a cached promise, nor
     * from one request to another.
     */
    EngineScope ofNextStep() {
        return bound == null ? this : handOn(bound);
    }

    private EngineScope handOn(Object context) {
        ThreadState threadState = ThreadState.get();
        Object user = threadState.user();
        Node<?> origin = (Node<?>) threadState.origin();
        boolean sameUser = user.equals(maker) || (origin != null && origin.scope.bound == context);
        if (!sameUser && (handedOn || (user instanceof ThreadState.Request && maker instanceof ThreadState.Request))) {
            return unbound;
        }
        handedOn = true;
        return new EngineScope(this, context);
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
        return new RejectedOutcome(reason, intake.rejected(reason, origin, thrownByHandler, describer(context)));
    }
}

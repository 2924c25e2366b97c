package io.promisewatch.monitor.internal.intake;

import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A thread that runs handlers. The monitor samples it, so that no handler has to read a clock. */
public interface SchedulerThread {

    Thread thread();

    /** Returns what it runs now: the same object for as long as that is the same handler. */
    @Nullable
    Handler running();

    /** Whether it is running handlers, or about to. */
    boolean isAtWork();

    /** One run of a handler. */
    interface Handler {
        TraceStep traceStep();

        @Nullable
        Supplier<RequestContext> context();
    }
}

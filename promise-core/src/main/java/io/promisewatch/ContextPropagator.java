package io.promisewatch;

import io.promisewatch.monitor.internal.support.BoundedText;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Carries thread-bound state, such as a logging or security context, from where a handler is attached to where it
 * runs. An engine without one pays nothing for this.
 */
@FunctionalInterface
public interface ContextPropagator {

    /** Returns the current thread's state. It is called for every step, so it should be cheap. */
    Captured capture();

    /**
     * Returns what an incident should say of the current thread, or null for nothing. It is called once for each chain of
     * plain futures, whose handlers get no state restored. The result is asked later, on the monitor's thread, and is kept
     * for as long as the futures are, so it must not refer to a request or a future. By default it is what
     * {@link Captured#describe} says at once.
     */
    default @Nullable Supplier<RequestContext> record() {
        RequestContext described = BoundedText.describe(() -> capture().describe());
        return () -> described;
    }

    /** The state of a thread at one moment. It may be restored any number of times, on several threads at once. */
    interface Captured {

        /**
         * Makes this the current thread's state, in place of all that the thread had. If it throws, the handler does not
         * run and its promise is rejected.
         *
         * @return what puts the thread's own state back; it is closed after the handler, even if that throws
         */
        AutoCloseable restore();

        /** Returns what an incident should say of this state. For a promise it is called later, on the monitor's thread. */
        default RequestContext describe() {
            return RequestContext.NONE;
        }
    }
}

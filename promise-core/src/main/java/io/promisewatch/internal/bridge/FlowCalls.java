package io.promisewatch.internal.bridge;

import io.promisewatch.Promise;
import io.promisewatch.internal.FlowOrigin;
import io.promisewatch.internal.FlowSupport;

/** Gives the flow and interop packages the {@link FlowSupport} for a call that the user has just made. */
public final class FlowCalls {
    private FlowCalls() {}

    /** Finds the line by the handler's class. It must be called on the stack of the call that took the handler. */
    public static FlowSupport of(String operation, Object handler) {
        return current().beginCall(operation, handler);
    }

    /** Finds the line by a short walk of the stack. */
    public static FlowSupport walked(String operation) {
        return current().beginWalkedCall(operation);
    }

    /** Like {@link #walked}, for a step that goes on from this promise, with its engine and trace. */
    public static FlowSupport behind(Promise<?> promise, String operation) {
        return ((FlowOrigin) promise).beginWalkedCall(operation);
    }

    /** The running task has returned a stage that the operation does not wait for. {@code instead} would. */
    public static void returnedStage(Object task, String operation, String instead) {
        current().returnedStage(task, operation, instead);
    }

    /** A fulfilled promise has the current engine and the running handler's trace, and adds no step of its own. */
    private static FlowOrigin current() {
        return (FlowOrigin) Promise.resolve(true);
    }
}

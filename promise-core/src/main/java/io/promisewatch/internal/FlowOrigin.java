package io.promisewatch.internal;

/**
 * The side of a promise through which other packages reach the engine's package-private classes. Every promise
 * implements it, and the result has that promise's engine and goes on from its trace.
 */
public interface FlowOrigin {
    /** Begins a call whose line is found by its handler's class. */
    FlowSupport beginCall(String operation, Object handler);

    /** Begins a call whose line is found by a short walk of the stack. */
    FlowSupport beginWalkedCall(String operation);

    /** Warns, once for each task's class, that a task which runs as this promise's code has returned a stage in vain. */
    void returnedStage(Object task, String operation, String instead);
}

package io.promisewatch.agent.runtime.state;

import org.jspecify.annotations.Nullable;

/**
 * The monitor's classes, as one call site sees them. A JVM may hold several copies of those, so a trace step, the
 * monitor's record of a step, is a plain object here. A port ignores the objects of other copies.
 */
public interface MonitorPort {

    /**
     * Returns the scope of a chain that begins on this thread.
     *
     * @param running the scope of the task or handler that the thread runs
     */
    ChainScope newScope(@Nullable ChainScope running, ReadGroup group);

    /** Whether the scope was made by a port of this copy. */
    boolean owns(ChainScope scope);

    /** Returns the trace step of a step at this site, in a scope that it {@link #owns}. {@link ChainScope#recall} finds it again by the serial. */
    Object next(ChainScope scope, @Nullable Object parentStep, int serial);

    /** Returns the trace step of the promise that the future stands for, if it does. */
    @Nullable
    Object promiseTraceStep(Object future);

    /** Returns the monitor's record of this site. */
    Object site();

    boolean isPromise(Object stage);

    /** Tells a promise that this call had it last. Any other object is ignored. */
    void holds(Object promise, boolean dropped);
}

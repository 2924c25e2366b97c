package io.promisewatch.agent.runtime.rules;

import org.jspecify.annotations.Nullable;

/** A call in the application's code that yields a future, as far as the bytecode tells of it. */
public class Call {
    /** The name of the method that it calls, or {@code new}. */
    public final String operation;

    /** Where it stands. */
    public final StackTraceElement frame;

    private final long traits;

    public Call(long traits, String operation, StackTraceElement frame) {
        this.traits = traits;
        this.operation = operation;
        this.frame = frame;
    }

    /** Whether it has any of these {@link CallTraits}. */
    public final boolean has(long anyOf) {
        return (traits & anyOf) != 0;
    }

    /**
     * Names the futures that may be parts of one result with this call's: those obtained in one class and in one way.
     * Returns null for a task or a step, which has an outcome of its own.
     */
    public final @Nullable String siblingFamily() {
        return has(CallTraits.STEP | CallTraits.ASYNC)
                ? null
                : frame.getClassName() + (has(CallTraits.HAND_MADE) ? " by hand" : "");
    }
}

package io.promisewatch.agent.rewrite;

import io.promisewatch.agent.hook.HookedCall;

/**
 * A call that yields a future, as the rewriter found it in a class file.
 *
 * @param kind what it does with a failure
 * @param operation the name of the method that it calls
 * @param frame where it stands
 * @param ordinal tells one method's calls of that operation apart without their line numbers
 */
public record FoundCall(HookedCall.Kind kind, String operation, StackTraceElement frame, int ordinal) {
    /** Returns the operation and the ordinal, as in {@code thenApply#2}. */
    public String call() {
        return operation + "#" + ordinal;
    }
}

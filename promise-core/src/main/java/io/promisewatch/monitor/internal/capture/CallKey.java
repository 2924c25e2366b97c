package io.promisewatch.monitor.internal.capture;

import org.jspecify.annotations.Nullable;

/**
 * Names a call within its class without its line number, so that a problem's id outlives edits.
 *
 * @param key the method, the operation, and which of that method's calls of it this is. All lambdas of one method count
 *     as one method, since the compiler renumbers them when one is added
 * @param formerKey the same with the compiler's name for the lambda, as former ids have it; null if they did not know the call
 * @param resultIsReturned whether its method returns the result, so that this call cannot be the one that dropped it
 */
public record CallKey(String key, @Nullable String formerKey, boolean resultIsReturned) {}

package io.promisewatch.agent.analysis;

import io.promisewatch.agent.runtime.rules.CallTraits;

/**
 * A call site that gets a hook.
 *
 * @param traits its {@link CallTraits}
 * @param operation the name of the method that it calls
 * @param frame where it stands
 * @param key names it within its class, without a line number
 * @param formerKey the name that former ids have for it; empty if they did not know it
 */
public record FoundSite(long traits, String operation, StackTraceElement frame, String key, String formerKey) {

    public FoundSite withTraits(long others) {
        return new FoundSite(others, operation, frame, key, formerKey);
    }
}

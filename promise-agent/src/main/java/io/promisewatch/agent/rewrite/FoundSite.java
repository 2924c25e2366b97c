package io.promisewatch.agent.rewrite;

/**
 * A call site that gets a hook.
 *
 * @param traits its {@link CallTraits}
 * @param operation the name of the method that it calls
 * @param frame where it stands
 * @param key names it within its class, without a line number
 * @param formerKey the name that former ids have for it; empty if they did not know it
 */
public record FoundSite(int traits, String operation, StackTraceElement frame, String key, String formerKey) {}

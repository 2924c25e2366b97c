package io.promisewatch.agent.runtime.jdk;

/** Where the agent speaks of itself. Not to a logger: asking for one this early would fix the logging set-up. */
public final class AgentLog {

    private AgentLog() {}

    /** Prints on standard error. */
    public static void say(String message) {
        System.err.println("promise-agent: " + message);
    }
}

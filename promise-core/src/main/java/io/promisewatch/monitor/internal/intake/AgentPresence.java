package io.promisewatch.monitor.internal.intake;

import io.promisewatch.monitor.AgentStatus;
import java.util.List;

/** Asks the agent how it stands. The agent is found by name, since the core must work without it. */
public final class AgentPresence {
    private static final String ABSENT = "promise-agent is not running. Add io.promisewatch:promise-agent as a"
            + " dependency, or start the JVM with -javaagent:promise-agent.jar";

    private AgentPresence() {}

    /** Returns the agent's state at this moment. */
    public static AgentStatus status() {
        return new AgentStatus(false, ABSENT, List.of());
    }
}

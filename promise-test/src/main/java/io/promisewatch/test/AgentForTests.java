package io.promisewatch.test;

import io.promisewatch.monitor.AgentStatus;
import io.promisewatch.monitor.internal.config.Settings;
import io.promisewatch.monitor.internal.intake.AgentPresence;

/** Attaches the agent for the first test, and says once if futures are not watched. */
final class AgentForTests {
    private static boolean tried;

    private AgentForTests() {}

    static synchronized void attach() {
        if (tried) {
            return;
        }
        AgentPresence.attach(AgentForTests.class.getClassLoader(), Settings::fromSystem);
        tried = true;
        AgentStatus agent = AgentPresence.status();
        if (!agent.on()) {
            // Not to a logger, which a build's tests often silence.
            System.err.println("promise-test: futures and tasks are NOT watched, so a test that drops one passes: "
                    + agent.cause());
        }
    }
}

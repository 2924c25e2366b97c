package io.promisewatch.monitor.internal.capture;

import java.util.List;

/**
 * The names of our own classes and packages that have to stand in strings, because the code that needs them cannot refer
 * to the class. This is their one list; the core's and the agent's {@code OwnNamesTest} hold it against the classes and
 * the builds' files.
 */
public final class OwnNames {
    /** The core's root package. Put together at run time, or the build would relocate it in the agent's copy. */
    public static final String CORE = String.join(".", "io", "promisewatch");

    /** The core's packages below its root, each with its own subpackages. */
    public static final List<String> CORE_PACKAGES = List.of("flow", "function", "internal", "interop", "monitor");

    /** The class, below the core's root package, whose frames end a handler's stack. */
    public static final String RUN_LOOP = "internal.schedule.Turn";

    /** What the names of the agent's hooks begin with, once the build has moved them into the JDK's package. */
    public static final String AGENT_HOOKS = "java.util.concurrent.PromiseWatch";

    /** The hook that says what the agent watches. */
    public static final String AGENT_STATE = AGENT_HOOKS + "AgentState";

    /** The agent's class that attaches it to the running JVM. */
    public static final String AGENT_ATTACHER = "io.promisewatch.agent.SelfAttach";

    /** The agent's package that is loaded once for each copy of the core. */
    public static final String AGENT_LINK = "io.promisewatch.agent.link.";

    /** Where the build puts the agent's own copy of the monitor, below {@link #CORE}. */
    public static final String AGENT_COPY = ".agent.shaded";

    private OwnNames() {}

    /** Whether the class lies in one of the core's packages, given the root package of that copy of the core. */
    public static boolean inCore(String root, String className) {
        if (!className.startsWith(root) || !className.startsWith(".", root.length())) {
            return false;
        }
        int end = className.indexOf('.', root.length() + 1);
        return end < 0 || CORE_PACKAGES.contains(className.substring(root.length() + 1, end));
    }
}

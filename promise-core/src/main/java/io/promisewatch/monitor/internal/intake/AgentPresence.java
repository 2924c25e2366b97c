package io.promisewatch.monitor.internal.intake;

import io.promisewatch.monitor.AgentStatus;
import io.promisewatch.monitor.internal.capture.OwnNames;
import io.promisewatch.monitor.internal.config.Settings;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Asks the agent how it stands, and has it attach itself. It is found by name, since the core must work without it. */
public final class AgentPresence {
    /** The setting that says whether an agent on the class path attaches itself. */
    public static final String ATTACH = "promisewatch.agent.attach";

    private static final String FLAG = "start the JVM with -javaagent:promise-agent.jar";

    private static volatile String whyAbsent =
            "promise-agent is not running. Add io.promisewatch:promise-agent as a dependency, or " + FLAG;

    private AgentPresence() {}

    /** Returns the agent's state at this moment. */
    public static AgentStatus status() {
        Class<?> state = stateClass();
        if (state == null) {
            return new AgentStatus(false, whyAbsent, List.of());
        }
        try {
            List<String> watched = ((List<?>) state.getMethod("watched").invoke(null))
                    .stream().map(String::valueOf).toList();
            return new AgentStatus(
                    !watched.isEmpty(), (String) state.getMethod("cause").invoke(null), watched);
        } catch (ReflectiveOperationException | RuntimeException e) {
            return new AgentStatus(
                    false, "promise-agent and promise-core differ in version. Give both the same", List.of());
        }
    }

    /**
     * Attaches the agent, if the loader has its jar and it is not running yet. If that fails, {@link #status} says why.
     *
     * @param settings gives the text of a {@code promisewatch.*} setting
     * @throws IllegalArgumentException if {@link #ATTACH} has a bad value
     */
    public static synchronized void attach(ClassLoader loader, Function<String, @Nullable String> settings) {
        AtomicBoolean wanted = new AtomicBoolean(true);
        new Settings(settings).flag(ATTACH, wanted::set);
        if (stateClass() != null) {
            return;
        }
        try {
            Class<?> attacher = Class.forName(OwnNames.AGENT_ATTACHER, wanted.get(), loader);
            if (wanted.get()) {
                attacher.getMethod("attach", Function.class).invoke(null, settings);
            } else {
                whyAbsent = ATTACH + " is false. Remove that setting, or " + FLAG;
            }
        } catch (ClassNotFoundException withoutAgent) {
            // The status says so already.
        } catch (ReflectiveOperationException | LinkageError e) {
            Throwable cause = e.getCause() != null ? e.getCause() : e;
            whyAbsent = "promise-agent could not attach itself, because " + cause.getMessage() + ". To watch futures, "
                    + FLAG;
        }
    }

    private static @Nullable Class<?> stateClass() {
        return Class.forName(Object.class.getModule(), OwnNames.AGENT_STATE);
    }
}

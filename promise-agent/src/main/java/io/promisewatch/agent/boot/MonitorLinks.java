package io.promisewatch.agent.boot;

import io.promisewatch.agent.link.MonitorLink;
import io.promisewatch.agent.runtime.state.AgentState;
import io.promisewatch.agent.runtime.state.MonitorPort;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.internal.intake.FutureAgent;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Finds the monitor for application code: that of the core which its class loader sees, or else the agent's own. */
final class MonitorLinks {
    private final Instrumentation instrumentation;

    /** Set while the thread asks a class loader, whose code may itself be the application's and use futures. */
    private final ThreadLocal<@Nullable Boolean> asking = new ThreadLocal<>();

    MonitorLinks(Instrumentation instrumentation) {
        this.instrumentation = instrumentation;
    }

    @Nullable
    BiFunction<StackTraceElement, List<String>, MonitorPort> visibleFrom(ClassLoader loader) {
        if (asking.get() != null) {
            return null;
        }
        asking.set(true);
        try {
            return linkTo(Class.forName(LinkLoader.original(FutureAgent.class.getName()), true, loader));
        } catch (ClassNotFoundException e) {
            boolean hasCore = loader.getResource(
                            LinkLoader.original(Monitor.class.getName()).replace('.', '/') + ".class")
                    != null;
            return hasCore ? ownBecauseOf(e) : Own.LINK;
        } catch (InvocationTargetException e) {
            return ownBecauseOf(Objects.requireNonNullElse(e.getCause(), e));
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            return ownBecauseOf(e);
        } finally {
            asking.remove();
        }
    }

    private static MonitorLink ownBecauseOf(Throwable cause) {
        AgentState.staysOff(
                "cannot use the application's promise-core, so futures are reported to the log only. Give both the same version. The cause: "
                        + cause);
        return Own.LINK;
    }

    /** Takes no lock, since it loads classes. Of two links that race, the loser lasts until it is collected. */
    @SuppressWarnings("unchecked") // it is a MonitorLink, but not this class loader's
    private BiFunction<StackTraceElement, List<String>, MonitorPort> linkTo(Class<?> futureAgent)
            throws ReflectiveOperationException {
        export(futureAgent, MonitorLinks.class.getModule());
        Object link = futureAgent.getMethod("current").invoke(null);
        if (link.getClass() == futureAgent) {
            ClassLoader loader = new LinkLoader(futureAgent.getClassLoader());
            export(futureAgent, loader.getUnnamedModule());
            link = loader.loadClass(MonitorLink.class.getName())
                    .getConstructor()
                    .newInstance();
        }
        return (BiFunction<StackTraceElement, List<String>, MonitorPort>) link;
    }

    /** On the module path, the core hides the packages that the link needs. */
    private void export(Class<?> core, Module to) {
        Module module = core.getModule();
        if (module.isNamed()) {
            Map<String, Set<Module>> exports = new HashMap<>();
            module.getPackages().forEach(name -> exports.put(name, Set.of(to)));
            instrumentation.redefineModule(module, Set.of(), exports, Map.of(), Set.of(), Map.of());
        }
    }

    /** Loaded only for an application without the core. */
    private static final class Own {
        static final MonitorLink LINK = new MonitorLink();
    }
}

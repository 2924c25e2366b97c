package io.promisewatch.agent.boot;

import io.promisewatch.agent.kind.Kinds;
import io.promisewatch.agent.rewrite.FutureKind;
import io.promisewatch.agent.rewrite.ReferenceClass;
import io.promisewatch.agent.runtime.entry.ReferenceLinks;
import io.promisewatch.agent.runtime.jdk.AgentLog;
import io.promisewatch.agent.runtime.jdk.JdkObjects;
import io.promisewatch.agent.runtime.state.AgentState;
import io.promisewatch.agent.runtime.state.VerdictLog;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.internal.capture.FrameFilter;
import io.promisewatch.monitor.internal.config.KnownSettings;
import io.promisewatch.monitor.internal.config.Settings;
import io.promisewatch.monitor.internal.support.RealRuntime;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks the settings, installs each kind of future, and only then lets application classes be rewritten. */
final class Startup {
    private static final String KINDS_OFF = "promisewatch.agent.kinds-off";

    private final Instrumentation instrumentation;

    private final List<FutureKind> allKinds;

    /** Those that are on. */
    private final List<FutureKind> kinds;

    private boolean inTime = true;

    private Startup(Instrumentation instrumentation, List<FutureKind> allKinds) {
        this.instrumentation = instrumentation;
        this.allKinds = allKinds;
        this.kinds = new ArrayList<>(allKinds);
    }

    /**
     * @param files the paths in the agent's jar
     * @param hookClasses the internal names of the classes that have been defined inside the JDK
     * @param applicationSettings is given if the agent attaches itself; otherwise the system's settings count
     */
    static void run(
            Instrumentation instrumentation,
            List<String> files,
            List<String> hookClasses,
            @Nullable Function<String, @Nullable String> applicationSettings)
            throws ReflectiveOperationException {
        // Before a test can have mocked it.
        Runtime unused = RealRuntime.get();
        Startup startup = new Startup(instrumentation, Kinds.among(files));
        if (applicationSettings == null) {
            KnownSettings.checkSystem(AgentLog::say);
        }
        Function<String, @Nullable String> source =
                applicationSettings != null ? applicationSettings : Settings::fromSystem;
        FrameFilter filter;
        KindTransformer patcher;
        try {
            filter = startup.readSettings(source);
            if (filter == null) {
                AgentState.staysOffQuietly("stays off, because promisewatch.monitor.enabled is false");
                return;
            }
            patcher = startup.patchAndCheck(source);
        } catch (IllegalArgumentException e) {
            AgentState.staysOff("stays off. " + e.getMessage());
            return;
        }
        startup.install(patcher, filter, hookClasses, applicationSettings != null);
    }

    /** The patcher comes first, in case checking a value loads a future's class. */
    private KindTransformer patchAndCheck(Function<String, @Nullable String> source) {
        KindTransformer patcher = new KindTransformer(kinds);
        instrumentation.addTransformer(patcher, true);
        try {
            // It throws for a bad value, which would otherwise be found only when the first future is made.
            Monitor.builder().settings(source);
            return patcher;
        } catch (IllegalArgumentException e) {
            instrumentation.removeTransformer(patcher);
            throw e;
        }
    }

    /** Returns null if the monitor is switched off. */
    private @Nullable FrameFilter readSettings(Function<String, @Nullable String> source) {
        String names = kinds.stream().map(FutureKind::name).collect(Collectors.joining(", "));
        Settings settings = new Settings(source);
        settings.names(KINDS_OFF, "some of " + names, off -> off.forEach(this::leaveOut));
        settings.flag("promisewatch.agent.debug", VerdictLog::setOn);
        AtomicBoolean enabled = new AtomicBoolean(true);
        settings.flag("promisewatch.monitor.enabled", enabled::set);
        return enabled.get() ? new FrameFilter(packages(settings, "include"), packages(settings, "exclude")) : null;
    }

    private static List<String> packages(Settings settings, String which) {
        List<String> packages = new ArrayList<>();
        settings.names(
                "promisewatch.packages." + which,
                "package names",
                given -> given.forEach(name -> packages.add(Settings.withoutWildcard(name))));
        return packages;
    }

    private void leaveOut(String name) {
        if (allKinds.stream().noneMatch(kind -> kind.name().equalsIgnoreCase(name))) {
            throw new IllegalArgumentException(name);
        }
        kinds.removeIf(kind -> kind.name().equalsIgnoreCase(name));
        AgentState.staysOffQuietly("does not watch " + name + ", because " + KINDS_OFF + " says so");
    }

    private void install(KindTransformer patcher, FrameFilter filter, List<String> hookClasses, boolean attached) {
        kinds.removeIf(kind -> !install(kind, patcher));
        if (!kinds.isEmpty()) {
            HookClasses.initialise(hookClasses);
        }
        if (!inTime && !attached && !AgentState.hasAotCache()) {
            AgentLog.say(
                    "another agent has loaded CompletableFuture or FutureTask already, so futures are followed in a slower"
                            + " way. To avoid that, put -javaagent:promise-agent.jar before the other agents.");
        }
        ApplicationTransformer application =
                new ApplicationTransformer(List.copyOf(kinds), allKinds, filter, new MonitorLinks(instrumentation));
        ReferenceLinks.writeClassesWith(new ReferenceClass());
        // As one that can retransform, it runs after those that cannot: JaCoCo knows a class by its checksum.
        instrumentation.addTransformer(application, true);
        RunningLoops loops = new RunningLoops();
        if (attached) {
            loops.lookAtThreads();
        }
        retransformLoaded(patcher, application, loops);
    }

    private boolean install(FutureKind kind, KindTransformer patcher) {
        try {
            JdkObjects.check();
            inTime &= patcher.install(kind, instrumentation);
            kind.start();
            AgentState.switchOn(kind.name());
            return true;
        } catch (ClassNotFoundException | UnmodifiableClassException | RuntimeException | LinkageError e) {
            Throwable cause = e instanceof ExceptionInInitializerError && e.getCause() != null ? e.getCause() : e;
            AgentState.switchOff(
                    kind.name(), "that of Java " + Runtime.version() + " is not as it expects: " + cause.getMessage());
            return false;
        }
    }

    /** Classes are there before the agent if it attaches itself, and if the JVM loads them from an AOT cache. */
    private void retransformLoaded(KindTransformer patcher, ApplicationTransformer application, RunningLoops loops) {
        List<Class<?>> loaded = new ArrayList<>();
        ParameterNames names = new ParameterNames();
        for (Class<?> type : instrumentation.getAllLoadedClasses()) {
            if (type.getClassLoader() != null
                    && instrumentation.isModifiableClass(type)
                    && (patcher.patchesLibraryClass(type) || application.mayRewrite(type))) {
                String busy = patcher.patchesLibraryClass(type) ? null : loops.in(type);
                if (busy != null) {
                    application.leftAlone(
                            type.getName(),
                            "its method " + busy
                                    + " is running, and has a loop that would no longer be compiled. Move that loop to a method of its own, or use -javaagent");
                    continue;
                }
                try {
                    names.remember(type);
                    loaded.add(type);
                } catch (RuntimeException | LinkageError e) {
                    leftAlone(
                            type,
                            new IllegalStateException("its parameter names would be lost: " + e),
                            patcher,
                            application);
                }
            }
        }
        if (loaded.isEmpty()) {
            return;
        }
        instrumentation.addTransformer(names, true);
        if (retransform(loaded) != null) {
            // One class that the JVM refuses takes the others with it.
            for (Class<?> type : loaded) {
                Throwable failure = retransform(List.of(type));
                if (failure != null) {
                    leftAlone(type, failure, patcher, application);
                }
            }
        }
    }

    private static void leftAlone(
            Class<?> type, Throwable reason, KindTransformer patcher, ApplicationTransformer application) {
        if (patcher.patchesLibraryClass(type)) {
            patcher.leftAlone(type.getName().replace('.', '/'), reason);
        } else {
            application.leftAlone(type.getName(), reason.toString());
        }
    }

    private @Nullable Throwable retransform(List<Class<?>> types) {
        try {
            instrumentation.retransformClasses(types.toArray(new Class<?>[0]));
            return null;
        } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
            return e;
        }
    }
}

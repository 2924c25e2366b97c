package io.promisewatch.agent;

import io.promisewatch.agent.hook.AgentLog;
import io.promisewatch.agent.hook.FutureInternals;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.MonitorBuilder;
import io.promisewatch.monitor.internal.capture.FrameFilter;
import io.promisewatch.monitor.internal.config.Settings;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Checks the settings and the JDK, and only then lets application classes be rewritten. */
final class Startup {
    private Startup() {}

    static void run(Instrumentation instrumentation) {
        FrameFilter filter;
        try {
            filter = readSettings();
        } catch (IllegalArgumentException e) {
            AgentLog.say("stays off. " + e.getMessage());
            return;
        }
        if (filter != null && rewriteJdk(instrumentation)) {
            // As one that can retransform, it runs after those that cannot: JaCoCo knows a class by its checksum.
            instrumentation.addTransformer(new ApplicationTransformer(filter, new MonitorLinks(instrumentation)), true);
        }
    }

    /** Returns null if the monitor is switched off. */
    private static @Nullable FrameFilter readSettings() {
        AtomicBoolean anySet = new AtomicBoolean();
        MonitorBuilder builder = Monitor.builder().settings(name -> {
            String value = Settings.fromSystem(name);
            anySet.compareAndSet(false, value != null);
            return value;
        });
        if (!anySet.get()) {
            // Spares the start of most applications the monitor's classes.
            return new FrameFilter(List.of(), List.of());
        }
        Monitor monitor = builder.build();
        return monitor.isEnabled() ? ((MonitorIntake) monitor).frameFilter() : null;
    }

    private static boolean rewriteJdk(Instrumentation instrumentation) {
        try {
            JdkTransformer.install(instrumentation);
            if (!FutureInternals.check()) {
                AgentLog.say("another agent has loaded CompletableFuture already, so futures are followed in a slower"
                        + " way. To avoid that, put -javaagent:promise-agent.jar before the other agents.");
            }
            return true;
        } catch (ClassNotFoundException | UnmodifiableClassException | RuntimeException | LinkageError e) {
            Throwable cause = e instanceof ExceptionInInitializerError && e.getCause() != null ? e.getCause() : e;
            AgentLog.say("stays off, because the CompletableFuture of Java " + Runtime.version()
                    + " is not as it expects: " + cause.getMessage());
            return false;
        }
    }
}

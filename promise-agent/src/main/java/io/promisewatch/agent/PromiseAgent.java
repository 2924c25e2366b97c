package io.promisewatch.agent;

import io.promisewatch.agent.boot.HookClasses;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The entry point that the JVM calls for {@code -javaagent:promise-agent.jar}. */
public final class PromiseAgent {
    private PromiseAgent() {}

    /**
     * Starts the agent, or says on standard error why it stays off. It never throws, which would end the JVM.
     *
     * @param options must be absent: the settings are system properties
     * @param instrumentation the JVM's
     */
    public static void premain(@Nullable String options, Instrumentation instrumentation) {
        try {
            if (options != null && !options.isBlank()) {
                System.err.println("promise-agent: ignores the options '" + options
                        + "'. Its settings are system properties, such as -Dpromisewatch.monitor.grace=2s");
            }
            start(
                    instrumentation,
                    PromiseAgent.class.getProtectionDomain().getCodeSource().getLocation(),
                    null);
        } catch (Throwable e) {
            System.err.println("promise-agent: stays off, because it could not start: "
                    + (e instanceof InvocationTargetException ? e.getCause() : e));
        }
    }

    /** Runs the agent in a loader of its own, since the JDK package that is opened to it must stay closed to the application. */
    static void start(Instrumentation instrumentation, URL jar, @Nullable Function<String, @Nullable String> settings)
            throws ReflectiveOperationException {
        ClassLoader own = new URLClassLoader("promise-agent", new URL[] {jar}, ClassLoader.getPlatformClassLoader());
        Method start = Class.forName(HookClasses.class.getName(), true, own)
                .getDeclaredMethod("defineAndStart", Instrumentation.class, URL.class, Function.class);
        start.setAccessible(true);
        start.invoke(null, instrumentation, jar, settings);
    }
}

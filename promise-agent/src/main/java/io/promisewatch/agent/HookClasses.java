package io.promisewatch.agent;

import io.promisewatch.monitor.internal.capture.OwnNames;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Defines the hooks inside {@code java.util.concurrent}, where the build has relocated them. There every class loader
 * and module can see them, they can read a future's fields, and the boot class path stays as it is: adding to that
 * makes the JVM warn, and stop sharing the application's classes.
 */
final class HookClasses {
    private static final String PREFIX = OwnNames.AGENT_HOOKS.replace('.', '/');

    private HookClasses() {}

    static void defineAndStart(Instrumentation instrumentation, URL jar)
            throws IOException, IllegalAccessException, URISyntaxException {
        if (areDefined()) {
            // The agent was named twice, as in JAVA_TOOL_OPTIONS and on the command line.
            return;
        }
        Map<String, Set<Module>> opens = Map.of(Executor.class.getPackageName(), Set.of(HookClasses.class.getModule()));
        instrumentation.redefineModule(Executor.class.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
        MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(Executor.class, MethodHandles.lookup());
        try (ZipFile zip = new ZipFile(new File(jar.toURI()))) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (entry.getName().startsWith(PREFIX) && entry.getName().endsWith(".class")) {
                    try (InputStream in = zip.getInputStream(entry)) {
                        lookup.defineClass(in.readAllBytes());
                    }
                }
            }
        }
        Startup.run(instrumentation);
    }

    private static boolean areDefined() {
        return Class.forName(Executor.class.getModule(), PREFIX.replace('/', '.') + "AgentLog") != null;
    }
}

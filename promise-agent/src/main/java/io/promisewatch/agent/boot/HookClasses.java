package io.promisewatch.agent.boot;

import io.promisewatch.agent.rewrite.HookGuard;
import io.promisewatch.agent.runtime.state.FutureModel;
import io.promisewatch.monitor.internal.capture.OwnNames;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/**
 * Defines the hooks inside {@code java.util.concurrent}, where the build has relocated them. There every class loader
 * and module can see them, they can read a future's fields, and the boot class path stays as it is: adding to that
 * makes the JVM warn, and stop sharing the application's classes.
 */
public final class HookClasses {
    private static final String PREFIX = OwnNames.AGENT_HOOKS.replace('.', '/');

    private HookClasses() {}

    /** {@code PromiseAgent} calls this in a class loader of the agent's own. */
    static void defineAndStart(
            Instrumentation instrumentation, URL jar, @Nullable Function<String, @Nullable String> settings)
            throws IOException, ReflectiveOperationException, URISyntaxException {
        if (areDefined()) {
            // The agent was named twice, as in JAVA_TOOL_OPTIONS and on the command line.
            return;
        }
        Map<String, Set<Module>> opens = Map.of(Executor.class.getPackageName(), Set.of(HookClasses.class.getModule()));
        instrumentation.redefineModule(Executor.class.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
        MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(Executor.class, MethodHandles.lookup());
        Map<String, byte[]> hooks = new HashMap<>();
        List<String> files = new ArrayList<>();
        try (ZipFile zip = new ZipFile(new File(jar.toURI()))) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                files.add(entry.getName());
                if (entry.getName().startsWith(PREFIX) && entry.getName().endsWith(".class")) {
                    try (InputStream in = zip.getInputStream(entry)) {
                        hooks.put(
                                entry.getName().substring(0, entry.getName().length() - ".class".length()),
                                in.readAllBytes());
                    }
                }
            }
        }
        // Sorted, so that an enum is initialised before the classes of its constants, as any other thread would do it.
        List<String> names = new ArrayList<>(new TreeSet<>(hooks.keySet()));
        for (String name : names) {
            define(name, hooks, lookup);
        }
        Startup.run(instrumentation, files, names, settings);
    }

    /** A class that is first used at the end of a stack stays broken. The models are for their kinds to start. */
    static void initialise(List<String> names) {
        for (String name : names) {
            try {
                Class<?> type = Class.forName(name.replace('/', '.'), false, null);
                Class.forName(type.getName(), !FutureModel.class.isAssignableFrom(type), null);
            } catch (ClassNotFoundException | LinkageError e) {
                // Its kind has switched itself off, and said so.
            }
        }
    }

    /** Defines the class after its supertypes, which the JDK's loader could not find by itself. */
    private static void define(String name, Map<String, byte[]> undefined, MethodHandles.Lookup lookup)
            throws IllegalAccessException {
        byte[] bytes = undefined.remove(name);
        if (bytes != null) {
            ClassReader reader = new ClassReader(bytes);
            define(reader.getSuperName(), undefined, lookup);
            for (String parent : reader.getInterfaces()) {
                define(parent, undefined, lookup);
            }
            try {
                lookup.defineClass(HookGuard.apply(reader, bytes));
            } catch (NoClassDefFoundError e) {
                // Under -Xverify:all, linking it needs hooks that come later. It is defined, and is linked when it is
                // used.
                if (Class.forName(Executor.class.getModule(), name.replace('/', '.')) == null) {
                    throw e;
                }
            }
        }
    }

    /** Throws if the loader's classes could not call the hooks, as in a sandbox that allows only the JDK's classes that it knows. */
    static void requireVisibleFrom(ClassLoader loader) {
        try {
            Class.forName(OwnNames.AGENT_STATE, false, loader);
        } catch (ClassNotFoundException | RuntimeException | LinkageError e) {
            throw new IllegalStateException("its class loader refuses the agent's classes", e);
        }
    }

    private static boolean areDefined() {
        return Class.forName(Executor.class.getModule(), OwnNames.AGENT_STATE) != null;
    }
}

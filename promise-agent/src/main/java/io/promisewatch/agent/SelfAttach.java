package io.promisewatch.agent;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.jspecify.annotations.Nullable;

/** The entry point by which the starter and the test kit attach an agent that is only a dependency. The core finds it by name. */
public final class SelfAttach {
    private SelfAttach() {}

    /**
     * Starts the agent in this JVM, and rewrites the classes that are loaded already.
     *
     * @param settings gives the text of a {@code promisewatch.*} setting
     * @throws IllegalStateException with the reason, if the JVM does not allow it
     */
    public static void attach(Function<String, @Nullable String> settings) {
        for (String module : List.of("jdk.attach", "java.management")) {
            if (ModuleLayer.boot().findModule(module).isEmpty()) {
                throw new IllegalStateException("this Java runtime lacks the module " + module + ", as a JRE may");
            }
        }
        for (String option : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
            if (option.equals("-XX:+DisableAttachMechanism") || option.equals("-XX:-EnableDynamicAgentLoading")) {
                throw new IllegalStateException("this JVM was started with " + option);
            }
        }
        try {
            PromiseAgent.start(ByteBuddyAgent.install(), jarAsFile(), settings);
        } catch (IOException | ReflectiveOperationException | RuntimeException e) {
            Throwable cause = e instanceof InvocationTargetException && e.getCause() != null ? e.getCause() : e;
            throw new IllegalStateException("of " + cause, cause);
        }
    }

    /** The agent reads its own jar, so one that lies inside of another is copied out. */
    private static URL jarAsFile() throws IOException {
        URL location = SelfAttach.class.getProtectionDomain().getCodeSource().getLocation();
        if (!(location.openConnection() instanceof JarURLConnection nested)) {
            if (location.getPath().endsWith("/")) {
                throw new IOException("its classes are in a folder, and only its packaged jar can be attached");
            }
            return location;
        }
        Path copy = Files.createTempFile("promise-agent", ".jar");
        copy.toFile().deleteOnExit();
        JarFile jar = nested.getJarFile();
        try (ZipOutputStream out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
            out.setLevel(Deflater.NO_COMPRESSION);
            for (JarEntry entry : Collections.list(jar.entries())) {
                out.putNextEntry(new ZipEntry(entry.getName()));
                try (InputStream in = jar.getInputStream(entry)) {
                    in.transferTo(out);
                }
            }
        }
        return copy.toUri().toURL();
    }
}

package shop.twin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

/** The agent reads a plug-in's class files, which must leave no jar open in the JVM's cache. */
final class PluginJars implements Topic {
    /** The agent looks up whether the result of its call is a future. */
    static final class Greeter {
        private Greeter() {}

        static Object greet() {
            return Greeting.of();
        }
    }

    record Greeting() {
        static Greeting of() {
            return new Greeting();
        }
    }

    @Override
    public void observe(Observations seen) throws IOException {
        Refused.future(); // planted
        Path shared = Files.createTempFile("shared", ".jar");
        Path replaced = Files.createTempFile("replaced", ".jar");
        seen.value("a stream outlives another loader of its jar", () -> {
            write(shared, "one");
            URLClassLoader old = load(shared);
            try (URLClassLoader fresh = load(shared);
                    InputStream in = fresh.getResourceAsStream("version")) {
                old.close();
                return new String(in.readAllBytes(), UTF_8);
            }
        });
        seen.value("a jar that was replaced", () -> {
            write(replaced, "old");
            URLClassLoader old = load(replaced);
            write(replaced, "new");
            try (old;
                    URLClassLoader fresh = load(replaced)) {
                return new String(fresh.getResourceAsStream("version").readAllBytes(), UTF_8);
            }
        });
        Files.delete(shared);
        Files.delete(replaced);
    }

    private static URLClassLoader load(Path jar) throws IOException, ClassNotFoundException {
        URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, null);
        loader.loadClass(Greeter.class.getName());
        return loader;
    }

    private static void write(Path jar, String version) throws IOException {
        Path next = Files.createTempFile("next", ".jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(next))) {
            for (Class<?> type : List.of(Greeter.class, Greeting.class)) {
                String file = type.getName().replace('.', '/') + ".class";
                out.putNextEntry(new JarEntry(file));
                try (InputStream in = type.getResourceAsStream("/" + file)) {
                    in.transferTo(out);
                }
            }
            out.putNextEntry(new JarEntry("version"));
            out.write(version.getBytes(UTF_8));
        }
        Files.move(next, jar, StandardCopyOption.REPLACE_EXISTING);
    }
}

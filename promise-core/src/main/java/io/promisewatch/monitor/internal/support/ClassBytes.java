package io.promisewatch.monitor.internal.support;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads class files past the JVM's cache of open jars. {@code getResourceAsStream} would leave the jar there, and the
 * application would later read a replaced plug-in's old content from it, or have it closed under its feet.
 */
public final class ClassBytes {
    private ClassBytes() {}

    public static byte[] of(Class<?> type) throws IOException {
        String file = "/" + fileOf(type.getName());
        return read(file, type.getResource(file), () -> type.getResourceAsStream(file));
    }

    /** Takes a name with dots or slashes. */
    public static byte[] of(String className, ClassLoader loader) throws IOException {
        String file = fileOf(className);
        return read(file, loader.getResource(file), () -> loader.getResourceAsStream(file));
    }

    /** A loader that keeps its classes in memory may have a stream and no URL. */
    private static byte[] read(String file, @Nullable URL url, Supplier<@Nullable InputStream> stream)
            throws IOException {
        try (InputStream in = url == null ? stream.get() : open(url)) {
            if (in == null) {
                throw new FileNotFoundException(file);
            }
            return in.readAllBytes();
        }
    }

    private static InputStream open(URL url) throws IOException {
        URLConnection connection = url.openConnection();
        connection.setUseCaches(false);
        return connection.getInputStream();
    }

    private static String fileOf(String className) {
        return className.replace('.', '/') + ".class";
    }
}

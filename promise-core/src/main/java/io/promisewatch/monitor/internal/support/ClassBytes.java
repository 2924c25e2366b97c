package io.promisewatch.monitor.internal.support;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.util.function.Supplier;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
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

    private static byte[] read(String file, @Nullable URL url, Supplier<@Nullable InputStream> stream)
            throws IOException {
        if (url != null && url.getProtocol().equals("jar")) {
            try {
                return fromJar(url.openConnection());
            } catch (IOException | URISyntaxException | IllegalArgumentException e) {
                // A loader of the application's may know better than the URL that it gives.
            }
        }
        return readAll(stream.get(), file);
    }

    private static byte[] fromJar(URLConnection connection) throws IOException, URISyntaxException {
        connection.setUseCaches(false);
        if (connection instanceof JarURLConnection jar
                && jar.getJarFileURL().getProtocol().equals("file")) {
            // The connection would verify a signed jar anew each time.
            try (ZipFile zip = new ZipFile(new File(jar.getJarFileURL().toURI()))) {
                ZipEntry entry = zip.getEntry(jar.getEntryName());
                if (entry != null) {
                    return readAll(zip.getInputStream(entry), entry.getName());
                }
            }
        }
        return readAll(connection.getInputStream(), connection.getURL().getPath());
    }

    private static byte[] readAll(@Nullable InputStream in, String file) throws IOException {
        if (in == null) {
            throw new FileNotFoundException(file);
        }
        try (in) {
            return in.readAllBytes();
        }
    }

    private static String fileOf(String className) {
        return className.replace('.', '/') + ".class";
    }
}

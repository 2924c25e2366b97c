package io.promisewatch.monitor.internal.capture;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Collections;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/** Finds the class that the JVM was started with, looking through Spring Boot's launcher. */
final class MainClass {
    /** Null if it is not known. */
    static final @Nullable String NAME;

    /** Whether Boot's launcher runs it, so that it is the application's whatever its package. */
    static final boolean IS_BOOT_APPLICATION;

    static {
        String command = System.getProperty("sun.java.command", "");
        String classPath = System.getProperty("java.class.path", "");
        boolean startedAsJar = !classPath.isEmpty() && (command + " ").startsWith(classPath + " ");
        String first = command.split(" ", 2)[0];
        String named = startedAsJar ? fromJar(classPath, "Main-Class") : first.substring(first.indexOf('/') + 1);
        IS_BOOT_APPLICATION = named != null && named.startsWith("org.springframework.boot.loader.");
        String main = !IS_BOOT_APPLICATION ? named : startedAsJar ? fromJar(classPath, "Start-Class") : fromFolder();
        NAME = main == null || main.isEmpty() ? null : main;
    }

    private MainClass() {}

    private static @Nullable String fromJar(String path, String attribute) {
        try (JarFile jar = new JarFile(path, false)) {
            Manifest manifest = jar.getManifest();
            return manifest == null ? null : manifest.getMainAttributes().getValue(attribute);
        } catch (IOException | RuntimeException e) {
            return null;
        }
    }

    /** For an application's jar that was unpacked. */
    private static @Nullable String fromFolder() {
        try {
            for (URL url : Collections.list(ClassLoader.getSystemResources(JarFile.MANIFEST_NAME))) {
                try (InputStream in = url.openStream()) {
                    String name = new Manifest(in).getMainAttributes().getValue("Start-Class");
                    if (name != null) {
                        return name;
                    }
                }
            }
            return null;
        } catch (IOException | RuntimeException e) {
            return null;
        }
    }
}

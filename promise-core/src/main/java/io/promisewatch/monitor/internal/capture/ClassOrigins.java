package io.promisewatch.monitor.internal.capture;

import java.io.File;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Tells the application's classes from a library's by where they come from. The application's are those in a folder of
 * classes, those in its main class's jar, and those in any jar under a {@link #rootOf root package} of such a class.
 * Where that cannot be known, as for a plug-in or under a framework's launcher, a class counts as the application's.
 */
final class ClassOrigins {
    /** Below these, the next name still says only whose the code is. */
    private static final Set<String> SHARED_DOMAINS =
            Set.of("github", "gitlab", "bitbucket", "apache", "eclipse", "sf", "co", "com", "org", "ac", "gov", "edu");

    private final WeakReference<ClassLoader> loader =
            new WeakReference<>(Thread.currentThread().getContextClassLoader());

    /** The main class's root package, or null if a well-known library's launcher started the JVM. */
    private final @Nullable String mainRoot;

    private final @Nullable String mainJar;
    private final boolean mainIsInFolder;
    private final Map<String, Boolean> ownRoots = new ConcurrentHashMap<>();

    ClassOrigins(Predicate<String> isWellKnownLibrary) {
        String main = MainClass.NAME;
        URL file = main == null ? null : ClassLoader.getSystemResource(fileOf(main));
        mainIsInFolder = main != null && (MainClass.IS_BOOT_APPLICATION || (file != null && jarOf(file) == null));
        boolean own = main != null && (!isWellKnownLibrary.test(main) || MainClass.IS_BOOT_APPLICATION);
        mainRoot = main != null && own ? rootOf(main) : null;
        mainJar = own && file != null ? jarOf(file) : null;
    }

    /** Returns the loader in which classes that are known only by name are looked up. */
    ClassLoader loader() {
        return Objects.requireNonNullElseGet(loader.get(), ClassLoader::getSystemClassLoader);
    }

    /** Whether it lies beside the main class of an application that is itself in a well-known library's package. */
    boolean isUnderOwnMainClass(String className) {
        return mainIsInFolder
                && !className.startsWith("org.springframework.")
                && rootOf(className).equals(mainRoot);
    }

    /** For a class that is known only by name. */
    boolean isOwn(String className) {
        ClassLoader visible = loader();
        URL onClassPath = ClassLoader.getSystemResource(fileOf(className));
        return onClassPath != null
                ? isOwn(className, onClassPath, ClassLoader.getSystemClassLoader())
                : isOwn(className, visible.getResource(fileOf(className)), visible);
    }

    /** Takes the class's file or its code source, and the loader that defines it. */
    boolean isOwn(String className, @Nullable URL location, ClassLoader definer) {
        String jar = location == null ? null : jarOf(location);
        if (jar == null || jar.equals(mainJar)) {
            return true;
        }
        String root = rootOf(className);
        boolean isDependency = definer == ClassLoader.getSystemClassLoader() || jar.contains("-INF/lib/");
        if (root.equals(mainRoot) || !isDependency) {
            return true;
        }
        // Not computeIfAbsent: asking a loader may load a class, which may come here again.
        Boolean own = ownRoots.get(root);
        if (own == null) {
            own = holdsOwn(definer, root.replace('.', '/')) || (mainRoot == null && !holdsOwn(definer, ""));
            ownRoots.put(root, own);
        }
        return own;
    }

    /** Whether the folder exists among the application's own classes, and is not empty. */
    private boolean holdsOwn(ClassLoader definer, String folder) {
        try {
            for (URL url : Collections.list(definer.getResources(folder))) {
                String jar = jarOf(url);
                if (jar == null ? !isEmptyFolder(url) : jar.equals(mainJar)) {
                    return true;
                }
            }
            return false;
        } catch (IOException | URISyntaxException | RuntimeException e) {
            return true;
        }
    }

    private static boolean isEmptyFolder(URL url) throws URISyntaxException {
        String[] names = url.getProtocol().equals("file") ? new File(url.toURI()).list() : null;
        return names != null && names.length == 0;
    }

    /** Returns the part of a class's package that says whose it is: {@code com.acme} or {@code io.github.acme}. */
    static String rootOf(String className) {
        String[] names = className.split("\\.", -1);
        int length = names[0].length() > 3 || names.length < 3 ? 1 : SHARED_DOMAINS.contains(names[1]) ? 3 : 2;
        return String.join(".", Arrays.copyOf(names, Math.min(length, names.length - 1)));
    }

    /** Returns the path of the innermost jar, or null for a folder of classes, also one inside of Boot's jar or a war. */
    private static @Nullable String jarOf(URL url) {
        String text = url.toString();
        int end = Math.max(text.lastIndexOf(".jar!"), text.endsWith(".jar") ? text.length() - ".jar".length() : -1);
        return end < 0 || text.indexOf("-INF/classes", end) >= 0 ? null : text.substring(text.indexOf('/'), end);
    }

    private static String fileOf(String className) {
        return className.replace('.', '/') + ".class";
    }
}

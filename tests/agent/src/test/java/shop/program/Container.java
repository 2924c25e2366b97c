package shop.program;

import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Deploys {@link Deployed} twice from the given class path, and waits until each loader has been collected. */
public final class Container {
    private Container() {}

    public static void main(String[] classPath) throws Exception {
        for (int i = 0; i < 2; i++) {
            WeakReference<ClassLoader> loader = deploy(classPath);
            // JDK 17 keeps the last class for which it linked a record's equals, so that must be one of ours.
            boolean unused =
                    i == 0 ? new First(null).equals(new First(null)) : new Second(null).equals(new Second(null));
            long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(15);
            while (loader.get() != null && deadline - System.nanoTime() > 0) {
                System.gc();
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
            }
            System.out.println(loader.get() == null ? "undeployed" : "leaked");
        }
    }

    private static WeakReference<ClassLoader> deploy(String[] classPath) throws Exception {
        URL[] urls = new URL[classPath.length];
        for (int i = 0; i < urls.length; i++) {
            urls[i] = Path.of(classPath[i]).toUri().toURL();
        }
        try (URLClassLoader loader = new ChildFirst(urls)) {
            ((Runnable) loader.loadClass("shop.program.Deployed")
                            .getConstructor()
                            .newInstance())
                    .run();
            return new WeakReference<>(loader);
        }
    }

    private record First(First component) {}

    private record Second(Second component) {}

    /** Shares the library with its parent, and not the application. */
    private static final class ChildFirst extends URLClassLoader {
        ChildFirst(URL[] urls) {
            super(urls);
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            return name.startsWith("shop.") && findLoadedClass(name) == null
                    ? findClass(name)
                    : super.loadClass(name, resolve);
        }
    }
}

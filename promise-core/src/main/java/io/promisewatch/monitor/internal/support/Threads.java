package io.promisewatch.monitor.internal.support;

import java.security.AccessController;
import java.security.PrivilegedAction;
import org.jspecify.annotations.Nullable;

/** Makes the library's threads. Each of them also ends by itself when it has had nothing to do for a while. */
public final class Threads {
    private Threads() {}

    /** Returns an unstarted daemon that inherits nothing from the request which happened to need it. */
    @SuppressWarnings("removal") // Before JDK 24 a thread keeps the class loaders on its creator's stack alive.
    public static Thread daemon(String name, Runnable task) {
        Thread thread = AccessController.doPrivileged(
                (PrivilegedAction<Thread>) () -> new Thread(topGroup(), task, "promisewatch-" + name, 0, false));
        thread.setDaemon(true);
        thread.setContextClassLoader(Threads.class.getClassLoader());
        return thread;
    }

    /** In the application's group, a program that waits until {@code Thread.activeCount()} is one would wait for ours. */
    private static @Nullable ThreadGroup topGroup() {
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        try {
            while (group.getParent() != null) {
                group = group.getParent();
            }
            return group;
        } catch (SecurityException refused) {
            return null;
        }
    }

    /** Returns a number that spreads threads over stripes. It is not the thread's id, which a subclass may override. */
    public static int stripe() {
        return System.identityHashCode(Thread.currentThread());
    }

    /** Returns a started daemon, or null if the JVM can start no more threads. */
    public static @Nullable Thread tryStart(String name, Runnable task) {
        Thread thread = daemon(name, task);
        return tryStart(thread) ? thread : null;
    }

    /** Returns false if the JVM can start no more threads. */
    public static boolean tryStart(Thread thread) {
        try {
            thread.start();
            return true;
        } catch (OutOfMemoryError | IllegalStateException e) {
            return false;
        }
    }
}

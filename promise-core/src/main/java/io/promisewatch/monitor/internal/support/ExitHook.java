package io.promisewatch.monitor.internal.support;

import org.jspecify.annotations.Nullable;

/** A shutdown hook that comes and goes, since one that stayed would keep an undeployed application in memory. */
public final class ExitHook {
    private final Runnable action;
    private @Nullable Thread hook;

    public ExitHook(Runnable action) {
        this.action = action;
    }

    public static boolean isJvmEnding() {
        try {
            Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
            return false;
        } catch (IllegalStateException e) {
            return true;
        }
    }

    public synchronized void add() {
        if (hook == null) {
            hook = Threads.daemon("exit", action);
            try {
                Runtime.getRuntime().addShutdownHook(hook);
            } catch (IllegalStateException e) {
                // The JVM is ending already. The monitor's thread reports what it can until then.
            }
        }
    }

    public synchronized void remove() {
        try {
            if (hook != null) {
                Runtime.getRuntime().removeShutdownHook(hook);
                hook = null;
            }
        } catch (IllegalStateException e) {
            // The JVM is ending, and the hook is running.
        }
    }
}

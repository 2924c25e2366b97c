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
            RealRuntime.get().removeShutdownHook(Thread.currentThread());
            return false;
        } catch (IllegalStateException e) {
            return true;
        }
    }

    public synchronized void add() {
        if (hook == null) {
            hook = Threads.daemon("exit", action);
            try {
                RealRuntime.get().addShutdownHook(hook);
            } catch (IllegalStateException e) {
                // The JVM is ending already. The monitor's thread reports what it can until then.
            }
        }
    }

    public synchronized void remove() {
        try {
            if (hook != null) {
                RealRuntime.get().removeShutdownHook(hook);
                hook = null;
            }
        } catch (IllegalStateException e) {
            // The JVM is ending, and the hook is running.
        }
    }
}

package io.promisewatch.monitor;

import io.promisewatch.monitor.spi.Threads;
import org.jspecify.annotations.Nullable;

/** A shutdown hook that comes and goes, since one that stayed would keep an undeployed application in memory. */
final class ExitHook {
    private final Runnable action;
    private @Nullable Thread hook;

    ExitHook(Runnable action) {
        this.action = action;
    }

    static boolean isJvmEnding() {
        try {
            Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
            return false;
        } catch (IllegalStateException e) {
            return true;
        }
    }

    synchronized void add() {
        if (hook == null) {
            hook = Threads.daemon("exit", action);
            try {
                Runtime.getRuntime().addShutdownHook(hook);
            } catch (IllegalStateException e) {
                // The JVM is ending already. The monitor's thread reports what it can until then.
            }
        }
    }

    synchronized void remove() {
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

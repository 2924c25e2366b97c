package io.promisewatch.monitor.internal.tracking;

import io.promisewatch.monitor.internal.support.ExitHook;
import io.promisewatch.monitor.internal.support.Threads;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The monitor's thread. It exists only while there is something to watch, and so does the hook for the JVM's end. */
public final class Sweeper {
    private static final long LINGER_NANOS = 1_000_000_000;

    private final long tick;
    private final Runnable sweep;
    private final BooleanSupplier isIdle;
    private final @Nullable ExitHook exitHook;

    private volatile @Nullable Thread thread;
    private volatile boolean stopped;

    public Sweeper(long tick, Runnable sweep, BooleanSupplier isIdle, @Nullable ExitHook exitHook) {
        this.tick = tick;
        this.sweep = sweep;
        this.isIdle = isIdle;
        this.exitHook = exitHook;
    }

    /** To be called after something to watch was published. */
    public void wake() {
        if (thread == null) {
            start();
        }
    }

    /** Brings the next sweep forward. */
    void hurry() {
        LockSupport.unpark(thread);
    }

    public synchronized void stop() {
        stopped = true;
        hurry();
        if (exitHook != null) {
            exitHook.remove();
        }
    }

    private synchronized void start() {
        if (thread == null && !stopped) {
            if (exitHook != null) {
                exitHook.add();
            }
            thread = Threads.tryStart("monitor", this::run);
        }
    }

    private void run() {
        long busyAt = System.nanoTime();
        while (!stopped) {
            LockSupport.parkNanos(this, tick);
            // An interrupt would turn every later wait into a spin.
            Thread.interrupted();
            if (!isIdle.getAsBoolean()) {
                busyAt = System.nanoTime();
            }
            sweep.run();
            if (System.nanoTime() - busyAt > LINGER_NANOS && retire()) {
                return;
            }
        }
    }

    private synchronized boolean retire() {
        // Cleared before the last look: whoever publishes after that look then sees no thread, and starts one.
        thread = null;
        if (!isIdle.getAsBoolean()) {
            thread = Thread.currentThread();
            return false;
        }
        if (exitHook != null) {
            exitHook.remove();
        }
        return true;
    }
}

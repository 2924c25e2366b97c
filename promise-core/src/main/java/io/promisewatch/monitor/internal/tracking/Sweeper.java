package io.promisewatch.monitor.internal.tracking;

import io.promisewatch.monitor.internal.support.ExitHook;
import io.promisewatch.monitor.internal.support.OnDemandThread;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The monitor's thread. It exists only while there is something to watch, and so does the hook for the JVM's end. */
public final class Sweeper {
    private static final long LINGER_NANOS = 1_000_000_000;

    private final OnDemandThread thread;
    private final @Nullable ExitHook exitHook;

    public Sweeper(long tick, Runnable sweep, BooleanSupplier isIdle, @Nullable ExitHook exitHook) {
        this.exitHook = exitHook;
        this.thread = new OnDemandThread("monitor") {
            @Override
            protected long pauseNanos() {
                return tick;
            }

            @Override
            protected boolean work() {
                boolean busy = !isIdle();
                sweep.run();
                return busy;
            }

            @Override
            protected boolean isIdle() {
                return isIdle.getAsBoolean();
            }

            @Override
            protected long lingerNanos() {
                return LINGER_NANOS;
            }

            @Override
            protected void starting(Thread fresh) {
                if (exitHook != null) {
                    exitHook.add();
                }
            }

            @Override
            protected void ended() {
                removeExitHook();
            }
        };
    }

    /** To be called after something to watch was published. */
    public void wake() {
        thread.ensureRunning();
    }

    /** Brings the next sweep forward. */
    void hurry() {
        thread.hurry();
    }

    public void stop() {
        thread.stop();
        removeExitHook();
    }

    private void removeExitHook() {
        if (exitHook != null) {
            exitHook.remove();
        }
    }
}

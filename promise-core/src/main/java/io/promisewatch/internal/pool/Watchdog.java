package io.promisewatch.internal.pool;

import io.promisewatch.internal.timer.TimerQueue;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Looks at some threads every few milliseconds, for as long as work is waiting for them. It runs on the timer thread, so
 * the threads that it watches read no clock, and it costs nothing while no work waits.
 */
public abstract class Watchdog {
    /** The usual time between two looks. */
    protected static final long PERIOD_NANOS = 5_000_000;

    private final AtomicBoolean armed = new AtomicBoolean();

    /** Whether any work is waiting. */
    protected abstract boolean isNeeded();

    /** Takes one look, and returns the nanoseconds until the next. It must not block. */
    protected abstract long look();

    /** To be called after work has begun to wait. */
    public final void arm() {
        if (!armed.get() && armed.compareAndSet(false, true)) {
            TimerQueue.INSTANCE.schedule(PERIOD_NANOS, this::tick);
        }
    }

    private void tick() {
        long pause = PERIOD_NANOS;
        try {
            pause = look();
        } finally {
            // Cleared before the question: whoever adds work after the answer then arms it again.
            armed.set(false);
            if (isNeeded() && armed.compareAndSet(false, true)) {
                TimerQueue.INSTANCE.schedule(pause, this::tick);
            }
        }
    }
}

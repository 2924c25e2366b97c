package io.promisewatch.monitor.internal.support;

import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A daemon thread that starts when it is given work, and ends when it has had none for a while. An application that is
 * undeployed therefore leaves no thread behind, even if it closes nothing.
 *
 * <p>Whoever has work first publishes it, so that {@link #isIdle} sees it, and then calls {@link #wake} or {@link
 * #ensureRunning}. It must not hold a lock then that {@link #isIdle}, {@link #starting} or {@link #ended} takes.
 */
public abstract class OnDemandThread {
    /** The pause of a thread that has nothing to do until it is woken. */
    protected static final long UNTIL_WOKEN = Long.MAX_VALUE;

    private static final long PAUSE_AFTER_ERROR_NANOS = 10_000_000;

    private final String name;
    private final Object lock = new Object();
    private volatile @Nullable Thread thread;
    private volatile boolean stopped;

    protected OnDemandThread(String name) {
        this.name = name;
    }

    /** Returns how long the thread may sleep before the next call of {@link #work}; zero or less if work is waiting. */
    protected abstract long pauseNanos();

    /** Does what is due. Returns false if there was nothing to do and nothing to wait for. */
    protected abstract boolean work();

    /** Whether the thread may end now. */
    protected abstract boolean isIdle();

    /** Returns how long an idle thread stays. */
    protected abstract long lingerNanos();

    /** Called before each new thread starts, on the thread that starts it. */
    protected void starting(Thread fresh) {}

    /** Called once for each call of {@link #starting}, when that thread is done or has failed to start. */
    protected void ended() {}

    /** Starts the thread if there is none. Returns false if it has been stopped, or the JVM can start no more threads. */
    public final boolean ensureRunning() {
        return thread != null || start();
    }

    /** Like {@link #ensureRunning}, and cuts a running thread's pause short. */
    public final boolean wake() {
        Thread current = thread;
        LockSupport.unpark(current);
        return current != null || start();
    }

    /** Cuts the thread's pause short, if there is a thread. */
    public final void hurry() {
        LockSupport.unpark(thread);
    }

    /** Ends the thread whether it is idle or not, and starts no other. */
    public final void stop() {
        synchronized (lock) {
            stopped = true;
        }
        hurry();
    }

    /** Returns the thread, or null while there is none. */
    public final @Nullable Thread thread() {
        return thread;
    }

    /** Starts a thread. Returns false if that fails. */
    protected boolean launch(Thread fresh) {
        return Threads.tryStart(fresh);
    }

    private boolean start() {
        synchronized (lock) {
            if (thread != null) {
                // It was about to end, and has changed its mind.
                hurry();
            } else if (!stopped) {
                Thread fresh = Threads.daemon(name, this::run);
                starting(fresh);
                thread = fresh;
                if (!launch(fresh)) {
                    end(fresh);
                }
            }
            return thread != null;
        }
    }

    private void run() {
        Thread own = Objects.requireNonNull(thread);
        boolean retired = false;
        try {
            long busyAt = System.nanoTime();
            while (!stopped && !retired) {
                try {
                    long left = lingerNanos() - (System.nanoTime() - busyAt);
                    retired = left <= 0 && retire();
                    if (!retired) {
                        LockSupport.parkNanos(this, left > 0 ? Math.min(left, pauseNanos()) : pauseNanos());
                        // An interrupt would turn every later pause into a spin.
                        Thread.interrupted();
                        busyAt = work() ? System.nanoTime() : busyAt;
                    }
                } catch (Throwable unreported) {
                    // Subclasses report their own faults, so memory has run out even for that. If the thread died,
                    // the application's uncaught-exception handler might end the JVM.
                    LockSupport.parkNanos(this, PAUSE_AFTER_ERROR_NANOS);
                }
            }
        } finally {
            end(own);
        }
    }

    private boolean retire() {
        synchronized (lock) {
            Thread own = thread;
            // Cleared before the last look: whoever publishes work after that look then sees no thread, and starts one.
            thread = null;
            boolean idle = false;
            try {
                idle = isIdle();
            } finally {
                thread = idle ? null : own;
            }
            if (idle) {
                ended();
            }
            return idle;
        }
    }

    private void end(Thread own) {
        synchronized (lock) {
            if (own.equals(thread)) {
                thread = null;
                ended();
            }
        }
    }
}

package io.promisewatch;

/** The time that an engine's delays and timeouts go by. Tests replace it with one that they move by hand. */
public interface EngineClock {

    /** Returns the clock of real time. All engines share its one thread. */
    static EngineClock system() {
        return SystemClock.INSTANCE;
    }

    /** Returns nanoseconds since some fixed moment. */
    long nanoTime();

    /** Runs the task once, after so many nanoseconds and never inside this call. The task must not block. */
    Timer schedule(long delayNanos, Runnable task);

    /** A task that is waiting for its time. */
    @FunctionalInterface
    interface Timer {

        /** Lets go of the task at once. It does nothing if the task has begun. */
        void cancel();
    }
}

package io.promisewatch.internal;

/** The last resort for a failure that has no promise to reject. */
public final class UncaughtExceptions {
    private UncaughtExceptions() {}

    /** Gives the failure to the current thread's uncaught-exception handler. */
    public static void report(Throwable failure) {
        Thread thread = Thread.currentThread();
        try {
            thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
        } catch (Throwable ignored) {
            // As the JVM does with a handler that throws.
        }
    }
}

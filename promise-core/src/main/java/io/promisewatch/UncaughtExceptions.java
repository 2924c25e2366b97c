package io.promisewatch;

/** The last resort for a failure that has no promise to reject. */
final class UncaughtExceptions {
    private UncaughtExceptions() {}

    static void report(Throwable failure) {
        Thread thread = Thread.currentThread();
        try {
            thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
        } catch (Throwable ignored) {
            // As the JVM does with a handler that throws.
        }
    }
}

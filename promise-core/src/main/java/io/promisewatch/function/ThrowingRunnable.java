package io.promisewatch.function;

/** An action that may throw. */
@FunctionalInterface
public interface ThrowingRunnable {

    /** Acts. */
    void run() throws Throwable;
}

package io.promisewatch.monitor.internal.support;

/** The monitor starts on the application's threads, where a test may have mocked {@code Runtime.getRuntime}. */
public final class RealRuntime {
    private static final Runtime RUNTIME = Runtime.getRuntime();

    private RealRuntime() {}

    /** Returns what the first call of this method found. */
    public static Runtime get() {
        return RUNTIME;
    }
}

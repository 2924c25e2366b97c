package io.promisewatch.monitor.internal.support;

/** Fits the monitor's limits to the heap, so that they bound its share of the memory as well as a number of entries. */
public final class HeapShare {
    private static final long FULL_FROM = 1L << 30;
    private static final long HEAP = Math.min(RealRuntime.get().maxMemory(), FULL_FROM);

    private HeapShare() {}

    /** Returns the limit as it is for a heap of 1 GB or more, and in proportion for a smaller one. */
    public static int of(int limit) {
        return (int) Math.max(1, limit * HEAP / FULL_FROM);
    }
}

package io.promisewatch.benchmarks;

import java.lang.management.ManagementFactory;

/** Measures what is reachable. */
final class Heap {
    private Heap() {}

    static long used() {
        for (int i = 0; i < 3; i++) {
            System.gc();
        }
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}

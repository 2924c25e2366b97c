package io.promisewatch.benchmarks;

import io.promisewatch.Promise;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.trace.TraceMode;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Prints the bytes that a pending source and a pending step keep on the heap, the monitor's share included. Traces are cached sites, as on a busy server. */
@SuppressWarnings("FutureReturnValueIgnored") // they are kept, as objects
final class Footprint {
    private static final int COUNT = 200_000;

    private Footprint() {}

    public static void main(String[] args) {
        Monitor monitor = Engines.install(Scheduler.direct(), Monitor.builder().traces(TraceMode.SITES))
                .monitor();
        System.out.printf("| pending | promise | CompletableFuture |%n| --- | --- | --- |%n");
        long promise = bytesOf(monitor, () -> Promise.defer().promise());
        long future = bytesOf(monitor, CompletableFuture::new);
        System.out.printf("| source, watched by the monitor | %d | %d |%n", promise, future);

        Promise<Integer> promised = Promise.<Integer>defer().promise().longLived();
        CompletableFuture<Integer> pending = new CompletableFuture<>();
        System.out.printf(
                "| step | %d | %d |%n",
                bytesOf(monitor, () -> promised.then(n -> n + 1)),
                bytesOf(monitor, () -> pending.thenApply(n -> n + 1)));
    }

    private static long bytesOf(Monitor monitor, Supplier<Object> factory) {
        // Lets the monitor forget the sources of the last round.
        Heap.used();
        monitor.check();
        Object[] kept = new Object[COUNT];
        try {
            long before = Heap.used();
            Arrays.setAll(kept, unused -> factory.get());
            monitor.check();
            return (Heap.used() - before) / COUNT;
        } finally {
            Reference.reachabilityFence(kept);
        }
    }
}

package io.promisewatch.benchmarks;

import io.promisewatch.Promise;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.Monitor;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Prints the bytes that a pending source and a pending step keep on the heap, the monitor's share included. */
@SuppressWarnings("FutureReturnValueIgnored") // they are kept, as objects
final class Footprint {
    private static final int COUNT = 200_000;

    private Footprint() {}

    public static void main(String[] args) {
        Monitor monitor = Engines.install(Scheduler.direct(), Monitor.builder()).monitor();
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
        // The first round spends the budget for whole stacks, as a busy server has.
        fill(monitor, new Object[COUNT], factory);
        Heap.used();
        monitor.check();
        Object[] kept = new Object[COUNT];
        try {
            long before = Heap.used();
            fill(monitor, kept, factory);
            return (Heap.used() - before) / COUNT;
        } finally {
            Reference.reachabilityFence(kept);
        }
    }

    private static void fill(Monitor monitor, Object[] into, Supplier<Object> factory) {
        Arrays.setAll(into, unused -> factory.get());
        monitor.check();
    }
}

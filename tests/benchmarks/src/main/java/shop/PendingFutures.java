package shop;

import io.promisewatch.monitor.Monitor;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Prints the bytes that a pending future keeps on the heap, at two numbers of them. Run it under the agent. */
public final class PendingFutures {
    private PendingFutures() {}

    public static void main(String[] args) {
        List<Object> kept = new ArrayList<>(300_000);
        try {
            // The first ones load classes and use up the budget for whole stacks.
            bytesOf(20_000, kept);
            for (int count : new int[] {20_000, 200_000}) {
                System.out.printf("%,d more pending futures: %d bytes each%n", count, bytesOf(count, kept));
            }
        } finally {
            Reference.reachabilityFence(kept);
        }
    }

    private static long bytesOf(int count, List<Object> kept) {
        long before = used();
        for (int i = 0; i < count; i++) {
            kept.add(new CompletableFuture<Integer>());
        }
        return (used() - before) / count;
    }

    private static long used() {
        for (int i = 0; i < 3; i++) {
            Monitor.getDefault().check();
            System.gc();
        }
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}

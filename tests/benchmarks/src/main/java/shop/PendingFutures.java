package shop;

import io.promisewatch.monitor.Monitor;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.concurrent.CompletableFuture;

/** Prints the bytes that a pending future keeps on the heap, at two numbers of them. Run it under the agent. */
public final class PendingFutures {
    private PendingFutures() {}

    public static void main(String[] args) {
        for (int count : new int[] {20_000, 20_000, 200_000}) {
            Object[] kept = new Object[count];
            long before = used();
            for (int i = 0; i < count; i++) {
                kept[i] = new CompletableFuture<Integer>();
            }
            System.out.printf("%,d pending futures: %d bytes each%n", count, (used() - before) / count);
            Reference.reachabilityFence(kept);
        }
    }

    private static long used() {
        for (int i = 0; i < 3; i++) {
            Monitor.getDefault().check();
            System.gc();
        }
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}

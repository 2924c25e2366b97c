package shop.retention;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** Collects garbage until a condition holds. The agent lets go of some things on its own thread, a little later. */
final class Heap {
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final long NOISE = 10_000;

    /** They span more than a second, in which the monitor looks at all that it holds. */
    private static final int LOOKS = 25;

    private static boolean failed;

    private Heap() {}

    /** Once a wait has been in vain the run has failed, so its other failures need not take as long. */
    static void collectUntil(BooleanSupplier condition) throws InterruptedException {
        if (failed) {
            settleOr(condition);
        } else {
            failed = !poll(condition);
        }
    }

    /** Collects until the condition holds, or the live bytes have stopped falling. */
    static void settleOr(BooleanSupplier condition) throws InterruptedException {
        long[] least = {Long.MAX_VALUE};
        AtomicInteger unchanged = new AtomicInteger();
        poll(() -> {
            if (live() < least[0] - NOISE) {
                least[0] = live();
                unchanged.set(0);
            }
            return condition.getAsBoolean() || unchanged.incrementAndGet() > LOOKS;
        });
    }

    /** Returns the bytes that the last collection left. */
    static long live() {
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }

    private static boolean poll(BooleanSupplier condition) throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        for (System.gc(); !condition.getAsBoolean(); System.gc()) {
            if (System.nanoTime() - deadline > 0) {
                return false;
            }
            Thread.sleep(40);
        }
        return true;
    }
}

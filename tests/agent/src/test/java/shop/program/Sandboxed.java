package shop.program;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Uses futures under a {@code SecurityManager} that grants the agent nothing. */
public final class Sandboxed {
    private Sandboxed() {}

    @SuppressWarnings("removal") // JDK 17 still has it
    public static void main(String[] arguments) throws Exception {
        ExecutorService pool = Executors.newSingleThreadExecutor();
        System.setSecurityManager(new SecurityManager());
        int sum = 0;
        for (int i = 0; i < 150; i++) {
            sum += pool.submit(() -> 1).get();
            sum += CompletableFuture.supplyAsync(() -> 1, pool)
                    .thenApply(one -> one + 1)
                    .join();
        }
        System.out.println("sum " + sum);
        System.exit(0);
    }
}

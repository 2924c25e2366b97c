package shop.cases.dropped;

import static java.util.concurrent.CompletableFuture.supplyAsync;
import static shop.cases.Helpers.fail;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;

/** The callee's whenComplete only frees a permit, and its result is returned. The callers drop it. */
public class CleanupHides {
    static final Semaphore PERMITS = new Semaphore(10);

    static CompletableFuture<String> charge() {
        PERMITS.acquireUninterruptibly();
        return supplyAsync(() -> fail()).whenComplete((v, e) -> PERMITS.release());
    }

    public static void main(String[] args) throws Exception {
        charge(); // dropped
        charge().thenAccept(System.out::println); // dropped
    }
}

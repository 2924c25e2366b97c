package shop.program;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.logging.Logger;

/** Handles a failure once the log has reported it, and ends once the log has retracted that. */
public final class LateHandler {
    private static final Logger LOG = Logger.getLogger("io.promisewatch");

    private LateHandler() {}

    public static void main(String[] arguments) throws InterruptedException {
        Semaphore logged = new Semaphore(0);
        LOG.setFilter(record -> {
            System.out.println(record.getLevel() + " " + record.getMessage());
            logged.release();
            return false;
        });
        CompletableFuture<Object> future = CompletableFuture.failedFuture(new IllegalStateException("slow"));
        logged.acquire();
        future.exceptionally(thrown -> null);
        logged.acquire();
    }
}

package shop.program;

import io.promisewatch.monitor.Monitor;
import java.util.concurrent.CompletableFuture;
import org.apache.ledger.Library;

/** An application with the core, which prints what its own monitor has found. */
public final class Deployed implements Runnable {
    public static void main(String[] arguments) {
        new Deployed().run();
    }

    @Override
    public void run() {
        Library.constant().thenCompose(value -> CompletableFuture.failedFuture(new IllegalStateException("dropped")));
        try (Monitor monitor = Monitor.getDefault()) {
            monitor.flush();
            monitor.overview()
                    .problems()
                    .forEach(problem -> System.out.println("found " + problem.source() + " " + problem.message()));
        }
    }
}

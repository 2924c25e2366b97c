package export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** A batch job with a bug, and with no Spring, no port and no word of PromiseWatch. The agent pushes what it loses. */
public class NightlyExport {

    public static void main(String[] args) throws InterruptedException {
        ExecutorService uploads = Executors.newFixedThreadPool(4);
        for (int page = 1; page <= 25; page++) {
            String name = "orders-" + page + ".csv";
            CompletableFuture.runAsync(() -> upload(name), uploads); // Nobody looks at the result.
        }
        uploads.shutdown();
        uploads.awaitTermination(1, TimeUnit.MINUTES);
        System.out.println("Export finished");
    }

    private static void upload(String name) {
        throw new UncheckedIOException("cannot upload " + name, new IOException("the bucket is full"));
    }
}

package shop.cases.quiet;

import java.util.concurrent.CompletableFuture;

/** A subclass is a future whatever its name. */
public class NamedSubclass {
    static class Request extends CompletableFuture<String> {}

    public static void main(String[] args) throws Exception {
        Request request = new Request();
        request.thenRun(() -> {});
        request.exceptionally(e -> "recovered");
        request.completeExceptionally(new IllegalStateException("no answer"));
    }
}

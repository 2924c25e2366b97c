package shop.program;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Has one future for each sort of line that the agent's debug output has. */
public final class Explained {
    static CompletableFuture<String> signal;

    private Explained() {}

    public static void main(String[] arguments) throws Exception {
        CompletableFuture.completedFuture("").thenApply(text -> fail(new IllegalStateException("secret")));
        System.out.println(
                CompletableFuture.failedFuture(new ArithmeticException()).isCompletedExceptionally());
        CompletableFuture.failedFuture(new ArrayStoreException()).exceptionally(thrown -> "");
        signal = new CompletableFuture<>();
        signal.thenRun(() -> {});
        try {
            new CompletableFuture<>().get(2, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            System.out.println("gave up");
        }
    }

    private static String fail(RuntimeException thrown) {
        throw thrown;
    }
}

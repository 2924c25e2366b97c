package shop.program;

import java.util.concurrent.CompletableFuture;
import org.apache.ledger.Library;

/** Uses nothing but the JDK. It drops one failure, handles another, and calls a library that drops a third. */
public final class Checkout {
    private Checkout() {}

    public static void main(String[] arguments) {
        CompletableFuture.completedFuture("order").thenApply(Checkout::charge);
        CompletableFuture.failedFuture(new IllegalStateException("handled")).exceptionally(thrown -> null);
        Library.dropFailure("inside the library");
        System.out.println("checked out");
    }

    private static String charge(String order) {
        throw new IllegalStateException("card declined");
    }
}

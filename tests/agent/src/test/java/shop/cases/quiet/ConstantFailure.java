package shop.cases.quiet;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;

/** A failed future is kept as a constant, and never handed out. */
public class ConstantFailure {
    static final CompletableFuture<Void> UNSUPPORTED = failedFuture(new UnsupportedOperationException());

    public static void main(String[] args) throws Exception {
        System.out.println("started");
    }
}

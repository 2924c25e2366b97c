package shop.twin;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;

/** It has no public constructor, so a fork-join task rethrows this very object, whichever thread has run it. */
@SuppressWarnings("serial")
final class Refused extends RuntimeException {
    Refused(String message) {
        super(message);
    }

    @SuppressWarnings({"DoNotCallSuggester", "TypeParameterUnusedInFormals"}) // it stands for any task
    static <T> T now() {
        throw new Refused("refused");
    }

    static <T> CompletableFuture<T> future() {
        return failedFuture(new Refused("planted"));
    }
}

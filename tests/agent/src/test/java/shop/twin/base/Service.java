package shop.twin.base;

import java.util.concurrent.CompletableFuture;

/** It is in a package of its own, so that only a subclass may call its method. */
public abstract class Service {
    protected CompletableFuture<String> inherited(String text) {
        return answer(text);
    }

    public CompletableFuture<String> overridden(String text) {
        return answer("super " + text);
    }

    protected abstract CompletableFuture<String> answer(String text);
}

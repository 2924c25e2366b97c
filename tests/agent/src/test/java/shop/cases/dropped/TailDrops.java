package shop.cases.dropped;

import static java.util.concurrent.CompletableFuture.supplyAsync;
import static shop.cases.Helpers.fail;
import static shop.cases.Helpers.nap;

import java.util.concurrent.CompletableFuture;

/** A stored future fails. The chain that lacks a handler is attached elsewhere. */
public class TailDrops {
    static CompletableFuture<String> profile;

    static void render() {
        profile.thenApply(String::trim).thenAccept(System.out::println); // dropped
    }

    public static void main(String[] args) throws Exception {
        profile = supplyAsync(() -> {
            nap(200);
            return fail();
        });
        render();
    }
}

package shop.cases.dropped;

import static java.util.concurrent.CompletableFuture.supplyAsync;
import static shop.cases.Helpers.fail;

import java.util.concurrent.CompletableFuture;

/** A helper returns its chain as it should. Two of its three callers drop it: two problems. */
public class TwoCallers {
    static CompletableFuture<String> save() {
        return supplyAsync(() -> "row").thenApplyAsync(row -> fail()).thenApply(String::trim);
    }

    static void bill() {
        save(); // dropped
    }

    static void mail() {
        save(); // dropped
    }

    public static void main(String[] args) throws Exception {
        save().exceptionally(e -> "logged");
        bill();
        mail();
    }
}

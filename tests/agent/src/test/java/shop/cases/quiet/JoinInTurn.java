package shop.cases.quiet;

import static java.util.concurrent.CompletableFuture.supplyAsync;
import static shop.cases.Helpers.fail;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** The first join throws, so the second is never reached. That is allOf's second failure: discarded. */
public class JoinInTurn {
    public static void main(String[] args) throws Exception {
        CompletableFuture<String> a = supplyAsync(() -> fail());
        CompletableFuture<String> b = supplyAsync(() -> fail());
        try {
            System.out.println(a.join() + b.join());
        } catch (CompletionException e) {
            System.out.println("handled " + e.getCause());
        }
    }
}

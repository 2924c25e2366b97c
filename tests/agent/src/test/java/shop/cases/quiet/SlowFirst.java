package shop.cases.quiet;

import static java.util.concurrent.CompletableFuture.supplyAsync;
import static shop.cases.Helpers.fail;
import static shop.cases.Helpers.nap;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** The thread that will read the failure is still waiting for another future. */
public class SlowFirst {
    public static void main(String[] args) throws Exception {
        CompletableFuture<String> slow = supplyAsync(() -> {
            nap(1000);
            return "a";
        });
        CompletableFuture<String> broken = supplyAsync(() -> fail());
        try {
            System.out.println(slow.join() + broken.join());
        } catch (CompletionException e) {
            System.out.println("handled " + e.getCause());
        }
    }
}

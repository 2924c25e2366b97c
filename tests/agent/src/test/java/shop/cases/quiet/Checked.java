package shop.cases.quiet;

import static java.util.concurrent.CompletableFuture.supplyAsync;
import static shop.cases.Helpers.fail;
import static shop.cases.Helpers.nap;

import java.util.concurrent.CompletableFuture;

/** The code learns that the future failed, and acts on it: discarded. A closing whenComplete is too. */
public class Checked {
    public static void main(String[] args) throws Exception {
        CompletableFuture<String> first = supplyAsync(() -> fail());
        while (!first.isDone()) nap(5);
        if (first.isCompletedExceptionally())
            System.out.println(supplyAsync(() -> "second try").join());
        supplyAsync(() -> fail()).whenComplete((v, e) -> System.out.println("logged " + e));
    }
}

package shop.cases.dropped;

import static java.util.concurrent.CompletableFuture.supplyAsync;
import static shop.cases.Helpers.fail;

/** The closing whenComplete trips over the null value, so neither failure is ever logged. */
public class CallbackThrows {
    public static void main(String[] args) throws Exception {
        supplyAsync(() -> fail()).whenComplete((v, e) -> System.out.println(v.length() + " " + e)); // dropped
    }
}

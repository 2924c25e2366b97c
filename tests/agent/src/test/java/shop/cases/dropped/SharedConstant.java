package shop.cases.dropped;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static shop.cases.Helpers.fail;

import java.util.concurrent.CompletableFuture;

/** A constant that has a value is no part of anybody's trace. Nor does a class's name make it a proxy. */
public class SharedConstant {
    static final CompletableFuture<Void> DONE = completedFuture(null); // innocent

    static CompletableFuture<Void> done() {
        return DONE;
    }

    static void warmUp() {
        done().join(); // innocent
    }

    static class HibernateOrders {
        static void pay() {
            done().thenRun(() -> fail()); // dropped
        }
    }

    public static void main(String[] args) throws Exception {
        warmUp();
        HibernateOrders.pay();
    }
}

package shop.cases.tasks;

import static java.util.concurrent.CompletableFuture.supplyAsync;

import java.util.concurrent.Semaphore;

/** A step never returns. The report shows where its thread stands. */
public class StepHangs {
    static String store(String row) {
        new Semaphore(0).acquireUninterruptibly(); // stuck
        return row;
    }

    public static void main(String[] args) throws Exception {
        supplyAsync(() -> "row").thenApplyAsync(row -> store(row)).join();
    }
}

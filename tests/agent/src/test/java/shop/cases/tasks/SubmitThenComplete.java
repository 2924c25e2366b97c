package shop.cases.tasks;

import static shop.cases.Helpers.fail;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;

/** A submitted task throws before it can complete a future by hand. The exception explains the hang. */
public class SubmitThenComplete {
    public static void main(String[] args) throws Exception {
        CompletableFuture<String> result = new CompletableFuture<>(); // stuck
        Executors.newSingleThreadExecutor().submit(() -> result.complete(fail())); // dropped
        result.get();
    }
}

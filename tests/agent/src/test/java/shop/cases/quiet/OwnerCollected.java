package shop.cases.quiet;

import static shop.cases.Helpers.nap;

import java.util.concurrent.CompletableFuture;

/** A task listens for an event that never comes, ends well, and is collected. */
public class OwnerCollected {
    static class Task {
        final CompletableFuture<Void> urgent = new CompletableFuture<>();
        boolean hurry;

        void run() {
            urgent.thenRun(() -> hurry = true);
            nap(600);
        }
    }

    public static void main(String[] args) throws Exception {
        new Task().run();
        System.gc();
    }
}

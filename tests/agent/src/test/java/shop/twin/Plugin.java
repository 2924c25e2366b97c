package shop.twin;

import static java.util.concurrent.CompletableFuture.supplyAsync;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;

/** Runs behind {@link AllowList}, so it may name nothing that is not on the list. */
public final class Plugin implements Callable<String> {
    @Override
    public String call() throws Exception {
        FutureTask<String> task = new FutureTask<>(() -> "task");
        task.run();
        return supplyAsync(() -> "step", Runnable::run)
                        .thenCompose(Plugin::load)
                        .join() + " " + task.get();
    }

    private static CompletableFuture<String> load(String key) {
        return CompletableFuture.<String>failedFuture(new IllegalStateException())
                .exceptionally(thrown -> key);
    }
}

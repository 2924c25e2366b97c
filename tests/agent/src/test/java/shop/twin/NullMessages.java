package shop.twin;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.util.concurrent.ListenableFuture;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Supplier;

/** The JVM words a NullPointerException from the bytecode that made the null, so a rewritten call can change it. */
@SuppressWarnings("ReturnValueIgnored") // each call throws
final class NullMessages implements Topic {
    private static CompletableFuture<String> shared;

    private CompletableFuture<String> field;
    private ExecutorService pool;
    private ForkJoinTask<String> task;
    private ListenableFuture<String> guava;

    @Override
    public void observe(Observations seen) {
        Refused.future(); // planted
        CompletableFuture<String> done = completedFuture(null);
        CompletableFuture<?>[] array = new CompletableFuture<?>[1];
        List<Callable<String>> tasks = List.of(() -> "value");

        seen.thrown("a field", () -> field.thenApply(value -> value));
        seen.thrown("a static field", () -> shared.thenCompose(value -> done));
        seen.thrown("an array's element", () -> array[0].whenComplete((value, thrown) -> {}));
        seen.thrown("a parameter", () -> continueFrom(null));
        seen.thrown("a local", () -> {
            CompletableFuture<String> local = nothing();
            local.thenRunAsync(() -> {}, Runnable::run);
        });
        seen.thrown("a result with a step", () -> nothing().thenAccept(value -> {}));
        seen.thrown("a result that is joined", () -> nothing().join());
        seen.thrown("a result with a timed get", () -> nothing().get(1, SECONDS));
        seen.thrown("a result that is completed", () -> nothing().complete("value"));
        seen.thrown("a result that is asked", () -> nothing().isCompletedExceptionally());
        seen.thrown(
                "a result of a map",
                () -> Map.<String, CompletableFuture<?>>of().get("key").join());
        seen.thrown("a result of a reference", () -> {
            Supplier<CompletableFuture<String>> supplier = NullMessages::nothing;
            supplier.get().join();
        });
        seen.thrown(
                "a receiver whose arguments are futures",
                () -> field.thenCombine(done.thenApply(value -> value), (a, b) -> a));
        seen.thrown("a receiver of a method that yields a future", () -> nobody().continueFrom(done));
        seen.thrown("a choice of receivers", () -> (done.isDone() ? field : nothing()).join());
        seen.thrown("the value of join", () -> Integer.toString(done.join().length()));
        seen.thrown("the value of get", () -> Integer.toString(done.get().length()));
        seen.thrown(
                "an unboxed value",
                () -> Integer.toString(
                        CompletableFuture.<Integer>completedFuture(null).join()));
        seen.thrown("an executor's submit", () -> pool.submit(() -> "value"));
        seen.thrown("an executor's invokeAll", () -> pool.invokeAll(tasks));
        seen.thrown("a fork", () -> task.fork());
        seen.thrown("Guava's listener", () -> guava.addListener(() -> {}, Runnable::run));
        seen.thrown("a null function", () -> done.thenCompose(null));
        seen.thrown("a null stage", () -> done.thenCombine(null, (a, b) -> a));
        seen.thrown("a null executor", () -> supplyAsync(() -> 1, pool));
        seen.thrown("a null among allOf", () -> CompletableFuture.allOf(done, field));
        seen.thrown("a null for allOf", () -> CompletableFuture.allOf((CompletableFuture<?>[]) null));
        seen.thrown("a null for invokeAll", () -> ForkJoinPool.commonPool().invokeAll(null));
        seen.thrown(
                "a null from a compose",
                () -> done.thenCompose(value -> nothing()).join());
    }

    private CompletionStage<String> continueFrom(CompletionStage<String> stage) {
        return stage.exceptionallyCompose(thrown -> field);
    }

    private static CompletableFuture<String> nothing() {
        return null;
    }

    private static NullMessages nobody() {
        return null;
    }
}

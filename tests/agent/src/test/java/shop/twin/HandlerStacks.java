package shop.twin;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.runAsync;
import static java.util.concurrent.CompletableFuture.supplyAsync;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Function;

/** The frames that a handler or a task sees below itself, and those of the exceptions that reach the caller. */
final class HandlerStacks implements Topic {
    private final ExecutorService pool = Executors.newFixedThreadPool(1);

    @Override
    public void observe(Observations seen) {
        Refused.future(); // planted
        step(seen, "thenApply", source -> source.thenApply(value -> Frames.here()));
        step(seen, "thenApplyAsync", source -> source.thenApplyAsync(value -> Frames.here(), pool));
        step(seen, "handle", source -> source.handle((value, thrown) -> Frames.here()));
        step(seen, "thenCombine", source -> source.thenCombine(completedFuture(2), (a, b) -> Frames.here()));
        step(seen, "thenCompose", source -> source.thenCompose(value -> completedFuture(Frames.here())));
        step(seen, "thenCompose of a reference", source -> source.thenCompose(HandlerStacks::stack));
        step(
                seen,
                "thenComposeAsync",
                source -> source.thenComposeAsync(value -> completedFuture(Frames.here()), pool));
        step(
                seen,
                "nested thenCompose",
                source -> source.thenCompose(a -> completedFuture(a).thenCompose(b -> stack(b))));
        step(seen, "exceptionally", source -> failing(source).exceptionally(thrown -> Frames.here()));
        step(seen, "exceptionallyCompose", source -> failing(source).exceptionallyCompose(thrown -> stack("")));
        step(
                seen,
                "exceptionallyComposeAsync",
                source -> failing(source).exceptionallyComposeAsync(thrown -> stack(""), pool));
        step(
                seen,
                "whenComplete",
                source -> source.whenComplete((value, thrown) -> Refused.now()).exceptionally(HandlerStacks::both));
        step(
                seen,
                "a compose that throws",
                source -> source.<String>thenCompose(value -> Refused.now()).exceptionally(HandlerStacks::both));

        seen.value("supplyAsync", () -> supplyAsync(Frames::here, pool).join());
        seen.value("submit", () -> pool.submit(Frames::here).get());
        seen.value(
                "invokeAll",
                () -> pool.invokeAll(List.<Callable<String>>of(Frames::here))
                        .get(0)
                        .get());
        seen.value("a fork-join task", () -> ForkJoinTask.adapt(Frames::here).invoke());
        seen.value("an executor", () -> {
            List<String> stacks = new ArrayList<>();
            runAsync(() -> {}, work -> {
                stacks.add(Frames.here());
                work.run();
            });
            return stacks;
        });
        seen.value("the exception of get", () -> {
            try {
                return pool.submit(() -> Refused.now()).get();
            } catch (ExecutionException thrown) {
                return both(thrown);
            }
        });
        pool.shutdown();
    }

    private static void step(
            Observations seen, String name, Function<CompletableFuture<String>, CompletableFuture<String>> step) {
        seen.value(
                name + " on a done future",
                () -> step.apply(completedFuture("value")).join());
        seen.value(name + " on a pending future", () -> {
            CompletableFuture<String> source = new CompletableFuture<>();
            CompletableFuture<String> result = step.apply(source);
            source.complete("value");
            return result.join();
        });
    }

    private static CompletableFuture<String> failing(CompletableFuture<String> source) {
        return source.thenApply(value -> Refused.now());
    }

    private static CompletableFuture<String> stack(String value) {
        return completedFuture(value + Frames.here());
    }

    private static String both(Throwable wrapper) {
        return Frames.of(wrapper) + ", cause " + Frames.of(wrapper.getCause());
    }
}

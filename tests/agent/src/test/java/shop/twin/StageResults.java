package shop.twin;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.CompletableFuture.runAsync;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static shop.twin.Observations.outcome;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** What each stage method gives its handler and its caller, for a value and a failure, attached early and late. */
final class StageResults implements Topic {
    private final Executor direct = Runnable::run;
    private final CompletableFuture<Object> older = new CompletableFuture<>();
    private final CompletableFuture<Object> olderStep = older.thenApply(value -> value + " and a step");

    private interface Body {
        Object got(Object... arguments);
    }

    private interface Step {
        CompletionStage<?> on(CompletableFuture<Object> source, Body body);
    }

    @Override
    public void observe(Observations seen) {
        Refused.future(); // planted
        steps().forEach((name, step) -> {
            seen.value(name + " on a value", () -> outcomes(step, source -> source.complete("value")));
            seen.value(
                    name + " on a failure",
                    () -> outcomes(step, source -> source.completeExceptionally(new Refused("source"))));
            seen.value(name + " on a cancellation", () -> outcomes(step, source -> source.cancel(true)));
        });
        seen.value(
                "a future from before the attach",
                () -> older.complete("old") + " "
                        + olderStep.thenApply(String::valueOf).join());
        seen.value("supplyAsync", () -> supplyAsync(() -> "value").get());
        seen.thrown("runAsync", () -> runAsync(Refused::now).get());
        seen.value(
                "completeAsync",
                () -> new CompletableFuture<>().completeAsync(() -> "value").join());
        seen.thrown(
                "orTimeout",
                () -> new CompletableFuture<>().orTimeout(1, MILLISECONDS).join());
        seen.value(
                "completeOnTimeout",
                () -> new CompletableFuture<>()
                        .completeOnTimeout("late", 1, MILLISECONDS)
                        .join());
        seen.thrown("a timed get", () -> new CompletableFuture<>().get(1, MILLISECONDS));
        seen.thrown("getNow", () -> failedFuture(new Refused("now")).getNow("absent"));
        seen.thrown(
                "a compose that returns null",
                () -> completedFuture(1).thenCompose(value -> null).join());
        seen.thrown("a minimal stage", () -> ((CompletableFuture<?>) CompletableFuture.completedStage(1)).join());
        seen.value("obtrudeValue", () -> {
            CompletableFuture<String> future =
                    CompletableFuture.<String>failedStage(new Refused("first")).toCompletableFuture();
            future.obtrudeValue("second");
            return future.join();
        });
        seen.value("dependents and toString", () -> {
            CompletableFuture<String> future = new CompletableFuture<>();
            future.thenCompose(CompletableFuture::completedFuture);
            return future.getNumberOfDependents() + " " + future;
        });
    }

    private static List<String> outcomes(Step step, Consumer<CompletableFuture<Object>> end) {
        List<String> outcomes = new CopyOnWriteArrayList<>();
        for (boolean early : List.of(true, false)) {
            for (boolean throwing : List.of(false, true)) {
                CompletableFuture<Object> source = new CompletableFuture<>();
                if (!early) {
                    end.accept(source);
                }
                CompletionStage<?> result = step.on(source, arguments -> {
                    outcomes.add("got " + Arrays.toString(arguments));
                    return throwing ? Refused.now() : "result";
                });
                end.accept(source);
                outcomes.add(outcome(() -> result.toCompletableFuture().join()));
            }
        }
        return outcomes;
    }

    /** Each method needs a call site of its own, since the agent does not see reflective calls. */
    private Map<String, Step> steps() {
        CompletableFuture<Object> done = completedFuture("other");
        CompletableFuture<Object> never = new CompletableFuture<>();
        Map<String, Step> all = new LinkedHashMap<>();
        all.put("thenApply", (a, body) -> a.thenApply(body::got));
        all.put("thenApplyAsync", (a, body) -> a.thenApplyAsync(body::got));
        all.put("thenApplyAsync(executor)", (a, body) -> a.thenApplyAsync(body::got, direct));
        all.put("thenAccept", (a, body) -> a.thenAccept(body::got));
        all.put("thenAcceptAsync", (a, body) -> a.thenAcceptAsync(body::got));
        all.put("thenAcceptAsync(executor)", (a, body) -> a.thenAcceptAsync(body::got, direct));
        all.put("thenRun", (a, body) -> a.thenRun(body::got));
        all.put("thenRunAsync", (a, body) -> a.thenRunAsync(body::got));
        all.put("thenRunAsync(executor)", (a, body) -> a.thenRunAsync(body::got, direct));
        all.put("thenCompose", (a, body) -> a.thenCompose(v -> completedFuture(body.got(v))));
        all.put("thenComposeAsync", (a, body) -> a.thenComposeAsync(v -> completedFuture(body.got(v))));
        all.put(
                "thenComposeAsync(executor)",
                (a, body) -> a.thenComposeAsync(v -> completedFuture(body.got(v)), direct));
        all.put("whenComplete", (a, body) -> a.whenComplete(body::got));
        all.put("whenCompleteAsync", (a, body) -> a.whenCompleteAsync(body::got));
        all.put("whenCompleteAsync(executor)", (a, body) -> a.whenCompleteAsync(body::got, direct));
        all.put("handle", (a, body) -> a.handle(body::got));
        all.put("handleAsync", (a, body) -> a.handleAsync(body::got));
        all.put("handleAsync(executor)", (a, body) -> a.handleAsync(body::got, direct));
        all.put("exceptionally", (a, body) -> a.exceptionally(body::got));
        all.put("exceptionallyAsync", (a, body) -> a.exceptionallyAsync(body::got));
        all.put("exceptionallyAsync(executor)", (a, body) -> a.exceptionallyAsync(body::got, direct));
        all.put("exceptionallyCompose", (a, body) -> a.exceptionallyCompose(x -> completedFuture(body.got(x))));
        all.put(
                "exceptionallyComposeAsync",
                (a, body) -> a.exceptionallyComposeAsync(x -> completedFuture(body.got(x))));
        all.put(
                "exceptionallyComposeAsync(executor)",
                (a, body) -> a.exceptionallyComposeAsync(x -> completedFuture(body.got(x)), direct));
        all.put("thenCombine", (a, body) -> a.thenCombine(done, body::got));
        all.put("thenCombineAsync", (a, body) -> a.thenCombineAsync(done, body::got));
        all.put("thenCombineAsync(executor)", (a, body) -> a.thenCombineAsync(done, body::got, direct));
        all.put("thenAcceptBoth", (a, body) -> a.thenAcceptBoth(done, body::got));
        all.put("thenAcceptBothAsync", (a, body) -> a.thenAcceptBothAsync(done, body::got));
        all.put("thenAcceptBothAsync(executor)", (a, body) -> a.thenAcceptBothAsync(done, body::got, direct));
        all.put("runAfterBoth", (a, body) -> a.runAfterBoth(done, body::got));
        all.put("runAfterBothAsync", (a, body) -> a.runAfterBothAsync(done, body::got));
        all.put("runAfterBothAsync(executor)", (a, body) -> a.runAfterBothAsync(done, body::got, direct));
        all.put("applyToEither", (a, body) -> a.applyToEither(never, body::got));
        all.put("applyToEitherAsync", (a, body) -> a.applyToEitherAsync(never, body::got));
        all.put("applyToEitherAsync(executor)", (a, body) -> a.applyToEitherAsync(never, body::got, direct));
        all.put("acceptEither", (a, body) -> a.acceptEither(never, body::got));
        all.put("acceptEitherAsync", (a, body) -> a.acceptEitherAsync(never, body::got));
        all.put("acceptEitherAsync(executor)", (a, body) -> a.acceptEitherAsync(never, body::got, direct));
        all.put("runAfterEither", (a, body) -> a.runAfterEither(never, body::got));
        all.put("runAfterEitherAsync", (a, body) -> a.runAfterEitherAsync(never, body::got));
        all.put("runAfterEitherAsync(executor)", (a, body) -> a.runAfterEitherAsync(never, body::got, direct));
        all.put("copy", (a, body) -> a.copy());
        all.put(
                "minimalCompletionStage",
                (a, body) -> a.minimalCompletionStage().thenCompose(v -> completedFuture(body.got(v))));
        all.put("allOf", (a, body) -> CompletableFuture.allOf(a, done));
        all.put("anyOf", (a, body) -> CompletableFuture.anyOf(a, never));
        return all;
    }
}

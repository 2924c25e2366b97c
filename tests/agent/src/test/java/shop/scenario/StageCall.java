package shop.scenario;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static shop.scenario.StageCall.Kind.BOTH;
import static shop.scenario.StageCall.Kind.COPIES;
import static shop.scenario.StageCall.Kind.EITHER;
import static shop.scenario.StageCall.Kind.HANDLES;
import static shop.scenario.StageCall.Kind.PASSES;
import static shop.scenario.StageCall.Kind.PEEKS;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;

/** Each stage method at a call site of its own. Reflection would not do: the agent takes it for a library. */
record StageCall(String name, Kind kind, Call call) {
    private static final Executor DIRECT = Runnable::run;

    static final List<StageCall> ALL = List.of(
            new StageCall("thenApply", PASSES, (a, b, body) -> a.thenApply(v -> body.get())),
            new StageCall("thenApplyAsync", PASSES, (a, b, body) -> a.thenApplyAsync(v -> body.get())),
            new StageCall("thenApplyAsync", PASSES, (a, b, body) -> a.thenApplyAsync(v -> body.get(), DIRECT)),
            new StageCall("thenAccept", PASSES, (a, b, body) -> a.thenAccept(v -> body.get())),
            new StageCall("thenAcceptAsync", PASSES, (a, b, body) -> a.thenAcceptAsync(v -> body.get())),
            new StageCall("thenAcceptAsync", PASSES, (a, b, body) -> a.thenAcceptAsync(v -> body.get(), DIRECT)),
            new StageCall("thenRun", PASSES, (a, b, body) -> a.thenRun(body::get)),
            new StageCall("thenRunAsync", PASSES, (a, b, body) -> a.thenRunAsync(body::get)),
            new StageCall("thenRunAsync", PASSES, (a, b, body) -> a.thenRunAsync(body::get, DIRECT)),
            new StageCall("thenCompose", PASSES, (a, b, body) -> a.thenCompose(v -> completedFuture(body.get()))),
            new StageCall(
                    "thenComposeAsync", PASSES, (a, b, body) -> a.thenComposeAsync(v -> completedFuture(body.get()))),
            new StageCall(
                    "thenComposeAsync",
                    PASSES,
                    (a, b, body) -> a.thenComposeAsync(v -> completedFuture(body.get()), DIRECT)),
            new StageCall("whenComplete", PEEKS, (a, b, body) -> a.whenComplete((v, x) -> body.get())),
            new StageCall("whenCompleteAsync", PEEKS, (a, b, body) -> a.whenCompleteAsync((v, x) -> body.get())),
            new StageCall(
                    "whenCompleteAsync", PEEKS, (a, b, body) -> a.whenCompleteAsync((v, x) -> body.get(), DIRECT)),
            new StageCall("handle", HANDLES, (a, b, body) -> a.handle((v, x) -> body.get())),
            new StageCall("handleAsync", HANDLES, (a, b, body) -> a.handleAsync((v, x) -> body.get())),
            new StageCall("handleAsync", HANDLES, (a, b, body) -> a.handleAsync((v, x) -> body.get(), DIRECT)),
            new StageCall("exceptionally", HANDLES, (a, b, body) -> a.exceptionally(x -> body.get())),
            new StageCall("exceptionallyAsync", HANDLES, (a, b, body) -> a.exceptionallyAsync(x -> body.get())),
            new StageCall("exceptionallyAsync", HANDLES, (a, b, body) -> a.exceptionallyAsync(x -> body.get(), DIRECT)),
            new StageCall(
                    "exceptionallyCompose",
                    HANDLES,
                    (a, b, body) -> a.exceptionallyCompose(x -> completedFuture(body.get()))),
            new StageCall(
                    "exceptionallyComposeAsync",
                    HANDLES,
                    (a, b, body) -> a.exceptionallyComposeAsync(x -> completedFuture(body.get()))),
            new StageCall(
                    "exceptionallyComposeAsync",
                    HANDLES,
                    (a, b, body) -> a.exceptionallyComposeAsync(x -> completedFuture(body.get()), DIRECT)),
            new StageCall("thenCombine", BOTH, (a, b, body) -> a.thenCombine(b, (v, w) -> body.get())),
            new StageCall("thenCombineAsync", BOTH, (a, b, body) -> a.thenCombineAsync(b, (v, w) -> body.get())),
            new StageCall(
                    "thenCombineAsync", BOTH, (a, b, body) -> a.thenCombineAsync(b, (v, w) -> body.get(), DIRECT)),
            new StageCall("thenAcceptBoth", BOTH, (a, b, body) -> a.thenAcceptBoth(b, (v, w) -> body.get())),
            new StageCall("thenAcceptBothAsync", BOTH, (a, b, body) -> a.thenAcceptBothAsync(b, (v, w) -> body.get())),
            new StageCall(
                    "thenAcceptBothAsync",
                    BOTH,
                    (a, b, body) -> a.thenAcceptBothAsync(b, (v, w) -> body.get(), DIRECT)),
            new StageCall("runAfterBoth", BOTH, (a, b, body) -> a.runAfterBoth(b, body::get)),
            new StageCall("runAfterBothAsync", BOTH, (a, b, body) -> a.runAfterBothAsync(b, body::get)),
            new StageCall("runAfterBothAsync", BOTH, (a, b, body) -> a.runAfterBothAsync(b, body::get, DIRECT)),
            new StageCall("applyToEither", EITHER, (a, b, body) -> a.applyToEither(b, v -> body.get())),
            new StageCall("applyToEitherAsync", EITHER, (a, b, body) -> a.applyToEitherAsync(b, v -> body.get())),
            new StageCall(
                    "applyToEitherAsync", EITHER, (a, b, body) -> a.applyToEitherAsync(b, v -> body.get(), DIRECT)),
            new StageCall("acceptEither", EITHER, (a, b, body) -> a.acceptEither(b, v -> body.get())),
            new StageCall("acceptEitherAsync", EITHER, (a, b, body) -> a.acceptEitherAsync(b, v -> body.get())),
            new StageCall("acceptEitherAsync", EITHER, (a, b, body) -> a.acceptEitherAsync(b, v -> body.get(), DIRECT)),
            new StageCall("runAfterEither", EITHER, (a, b, body) -> a.runAfterEither(b, body::get)),
            new StageCall("runAfterEitherAsync", EITHER, (a, b, body) -> a.runAfterEitherAsync(b, body::get)),
            new StageCall("runAfterEitherAsync", EITHER, (a, b, body) -> a.runAfterEitherAsync(b, body::get, DIRECT)),
            new StageCall("copy", COPIES, (a, b, body) -> a.copy()),
            new StageCall("minimalCompletionStage", COPIES, (a, b, body) -> a.minimalCompletionStage()),
            new StageCall("allOf", BOTH, (a, b, body) -> CompletableFuture.allOf(a, b)),
            new StageCall("anyOf", EITHER, (a, b, body) -> CompletableFuture.anyOf(a, b)));

    enum Kind {
        PASSES,
        COPIES,
        PEEKS,
        HANDLES,
        BOTH,
        EITHER
    }

    /** What the stage's function does, whichever type that has. */
    interface Body {
        Object get();
    }

    interface Call {
        CompletionStage<?> on(CompletableFuture<Object> a, CompletableFuture<Object> b, Body body);
    }

    boolean hasTwoInputs() {
        return kind == BOTH || kind == EITHER;
    }

    boolean hasBody() {
        return kind != COPIES && !name.endsWith("Of");
    }

    @Override
    public String toString() {
        return name;
    }
}

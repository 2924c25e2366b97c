package io.promisewatch.agent.kind.completable;

import io.promisewatch.agent.runtime.rules.CallTraits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The instance methods of {@code CompletableFuture} that make a dependent. */
final class StageMethodTable {
    static final String FUTURE = "java/util/concurrent/CompletableFuture";
    static final String STAGE = "java/util/concurrent/CompletionStage";

    /** How the names begin of the private methods that the stage methods give their handlers to. */
    static final List<String> WITH_HANDLER = List.of(
            "uniApply",
            "uniAccept",
            "uniRun",
            "uniCompose",
            "uniWhenComplete",
            "uniHandle",
            "uniExceptionally",
            "uniComposeExceptionally",
            "biApply",
            "biAccept",
            "biRun",
            "orApply",
            "orAccept",
            "orRun");

    /** What a method does: its {@link CallTraits}, and whether its first argument is a second input. */
    record Stage(long traits, boolean twoInputs) {}

    private static final Stage PASS = new Stage(0, false);
    private static final Stage HANDLE = new Stage(CallTraits.HANDLES, false);
    private static final Stage JOIN = new Stage(0, true);

    /** By name and parameters, without the return type, which a subclass may narrow. */
    private static final Map<String, Stage> STAGES = new HashMap<>();

    private static final Set<String> HANDLERS;

    static {
        String function = "Ljava/util/function/Function;";
        String biFunction = "Ljava/util/function/BiFunction;";
        String consumer = "Ljava/util/function/Consumer;";
        String biConsumer = "Ljava/util/function/BiConsumer;";
        String runnable = "Ljava/lang/Runnable;";
        HANDLERS = Set.of(function, biFunction, consumer, biConsumer, runnable);
        String other = "L" + STAGE + ";";
        add("thenApply", function, PASS);
        add("thenAccept", consumer, PASS);
        add("thenRun", runnable, PASS);
        add("thenCompose", function, PASS);
        add("whenComplete", biConsumer, new Stage(CallTraits.PEEKS, false));
        add("handle", biFunction, HANDLE);
        add("exceptionally", function, HANDLE);
        add("exceptionallyCompose", function, HANDLE);
        add("thenCombine", other + biFunction, JOIN);
        add("thenAcceptBoth", other + biConsumer, JOIN);
        add("runAfterBoth", other + runnable, JOIN);
        add("applyToEither", other + function, JOIN);
        add("acceptEither", other + consumer, JOIN);
        add("runAfterEither", other + runnable, JOIN);
        STAGES.put("copy()", PASS);
        STAGES.put("minimalCompletionStage()", PASS);
    }

    private StageMethodTable() {}

    private static void add(String name, String parameters, Stage stage) {
        STAGES.put(name + "(" + parameters + ")", stage);
        STAGES.put(name + "Async(" + parameters + ")", stage);
        STAGES.put(name + "Async(" + parameters + "Ljava/util/concurrent/Executor;)", stage);
    }

    /** Takes the descriptor of a type. */
    static boolean isHandler(String type) {
        return HANDLERS.contains(type);
    }

    static int count() {
        return STAGES.size();
    }

    /** Returns null for any other method. */
    static @Nullable Stage stage(String name, String descriptor) {
        return STAGES.get(name + descriptor.substring(0, descriptor.indexOf(')') + 1));
    }

    /** Whether it is {@code allOf} or {@code anyOf}. */
    static boolean isStaticJoin(String owner, String name) {
        return owner.equals(FUTURE) && (name.equals("allOf") || name.equals("anyOf"));
    }
}

package io.promisewatch.agent.rewrite;

import io.promisewatch.agent.hook.HookedCall.Kind;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The instance methods of {@code CompletableFuture} that make a dependent. */
final class StageMethodTable {
    static final String FUTURE = "java/util/concurrent/CompletableFuture";
    static final String STAGE = "java/util/concurrent/CompletionStage";

    /** By name and parameters, without the return type, which a subclass may narrow. */
    private static final Map<String, Kind> KINDS = new HashMap<>();

    static {
        String function = "Ljava/util/function/Function;";
        String biFunction = "Ljava/util/function/BiFunction;";
        String consumer = "Ljava/util/function/Consumer;";
        String biConsumer = "Ljava/util/function/BiConsumer;";
        String runnable = "Ljava/lang/Runnable;";
        String other = "L" + STAGE + ";";
        add("thenApply", function, Kind.PASS);
        add("thenAccept", consumer, Kind.PASS);
        add("thenRun", runnable, Kind.PASS);
        add("thenCompose", function, Kind.PASS);
        add("whenComplete", biConsumer, Kind.PEEK);
        add("handle", biFunction, Kind.HANDLE);
        add("exceptionally", function, Kind.HANDLE);
        add("exceptionallyCompose", function, Kind.HANDLE);
        add("thenCombine", other + biFunction, Kind.JOIN);
        add("thenAcceptBoth", other + biConsumer, Kind.JOIN);
        add("runAfterBoth", other + runnable, Kind.JOIN);
        add("applyToEither", other + function, Kind.JOIN);
        add("acceptEither", other + consumer, Kind.JOIN);
        add("runAfterEither", other + runnable, Kind.JOIN);
        KINDS.put("copy()", Kind.PASS);
        KINDS.put("minimalCompletionStage()", Kind.PASS);
    }

    private StageMethodTable() {}

    private static void add(String name, String parameters, Kind kind) {
        KINDS.put(name + "(" + parameters + ")", kind);
        KINDS.put(name + "Async(" + parameters + ")", kind);
        KINDS.put(name + "Async(" + parameters + "Ljava/util/concurrent/Executor;)", kind);
    }

    static int count() {
        return KINDS.size();
    }

    /** Returns null for any other method. */
    static @Nullable Kind kind(String name, String descriptor) {
        return KINDS.get(name + descriptor.substring(0, descriptor.indexOf(')') + 1));
    }

    /** Whether it is {@code allOf} or {@code anyOf}. */
    static boolean isStaticJoin(String owner, String name) {
        return owner.equals(FUTURE) && (name.equals("allOf") || name.equals("anyOf"));
    }
}

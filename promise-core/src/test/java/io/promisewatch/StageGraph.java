package io.promisewatch;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A random graph of stage methods whose outcomes depend on no order, with what {@code CompletableFuture} makes of it. */
final class StageGraph {
    static final List<Method> METHODS = Arrays.stream(CompletionStage.class.getMethods())
            .filter(method -> method.getReturnType() == CompletionStage.class)
            .sorted(Comparator.comparing(Method::toString))
            .toList();

    /** The first nodes are sources, and each of the others is a step. */
    static final int SOURCES = 6;

    private static final int STEPS = 24;
    private static final int NEVER = -1;
    private static final String FAILED = "failed ";

    final List<Step> steps = new ArrayList<>();

    /** Each node's value, or its exception's message. */
    final List<String> outcomes = new ArrayList<>();

    /** The failures that met a {@code whenComplete} or a second failure, which may make them {@code discarded}. */
    final Set<String> mayBeExcused = new HashSet<>();

    final Run reference = new Run(
            new CompletableFuture<>(),
            CompletableFuture::completedFuture,
            CompletableFuture::failedFuture,
            Runnable::run);

    private final int seed;

    /** What a handler does. The last two are for functions that return a stage, and otherwise count as the first. */
    enum Act {
        RETURNS,
        THROWS,
        RETURNS_FAILED_STAGE,
        RETURNS_OTHER_NODE
    }

    record Step(int node, Method method, int input, int other, Act act) {
        boolean isNamed(String part) {
            return method.getName().contains(part);
        }

        @Override
        public String toString() {
            return "%d = %d.%s, other %d, %s".formatted(node, input, method.getName(), other, act);
        }
    }

    StageGraph(int seed) {
        this.seed = seed;
        Random random = new Random(seed * 7919L);
        List<CompletionStage<Object>> nodes = new ArrayList<>();
        for (int node = 0; node < SOURCES + STEPS; node++) {
            CompletionStage<Object> stage = node >= SOURCES
                    ? reference.attach(addStep(node, random), nodes::get)
                    : random.nextInt(3) == 0
                            ? CompletableFuture.failedFuture(reference.failure(FAILED + node))
                            : CompletableFuture.completedFuture("source " + node);
            nodes.add(stage);
            outcomes.add(
                    stage.handle(StageGraph::describe).toCompletableFuture().join());
        }
    }

    private Step addStep(int node, Random random) {
        Method method = METHODS.get(random.nextInt(METHODS.size()));
        String name = method.getName();
        int input = random.nextInt(node);
        int other = random.nextInt(node);
        // A race has one outcome only if both inputs have values, which its handler ignores.
        if (name.contains("Either") && (fails(input) || fails(other))) {
            other = NEVER;
        }
        if (name.startsWith("whenComplete")) {
            mayBeExcused.add(outcomes.get(input));
        } else if ((name.contains("Both") || name.contains("Combine")) && fails(input)) {
            mayBeExcused.add(outcomes.get(other));
        }
        // A callback that throws on a failure makes a second failure that no node has.
        boolean mayThrow = !(name.startsWith("whenComplete") && fails(input));
        Act act = mayThrow && random.nextBoolean() ? Act.values()[random.nextInt(Act.values().length)] : Act.RETURNS;
        steps.add(new Step(node, method, input, other, act));
        return steps.get(steps.size() - 1);
    }

    boolean fails(int node) {
        return outcomes.get(node).startsWith(FAILED);
    }

    private static String describe(Object value, Throwable thrown) {
        return thrown == null
                ? String.valueOf(value)
                : (thrown instanceof CompletionException ? thrown.getCause() : thrown).getMessage();
    }

    @Override
    public String toString() {
        return "seed " + seed + ": " + outcomes + " from " + steps;
    }

    /** The graph on one kind of stage, with what its handlers saw. */
    static final class Run {
        final Queue<String> calls = new ConcurrentLinkedQueue<>();
        final Set<String> thrown = ConcurrentHashMap.newKeySet();
        final Set<String> handled = ConcurrentHashMap.newKeySet();

        private final CompletionStage<Object> never;
        private final Function<Object, CompletionStage<Object>> completed;
        private final Function<Throwable, CompletionStage<Object>> failed;
        private final Executor executor;

        Run(
                CompletionStage<Object> never,
                Function<Object, CompletionStage<Object>> completed,
                Function<Throwable, CompletionStage<Object>> failed,
                Executor executor) {
            this.never = never;
            this.completed = completed;
            this.failed = failed;
            this.executor = executor;
        }

        RuntimeException failure(String message) {
            thrown.add(message);
            return new IllegalStateException(message);
        }

        @SuppressWarnings("unchecked")
        CompletionStage<Object> attach(Step step, IntFunction<CompletionStage<Object>> nodes) {
            CompletionStage<Object> other = step.other == NEVER ? never : nodes.apply(step.other);
            Object[] arguments = Arrays.stream(step.method.getParameterTypes())
                    .map(type -> type == Executor.class
                            ? executor
                            : type == CompletionStage.class ? other : handler(type, step, other))
                    .toArray();
            try {
                return (CompletionStage<Object>) step.method.invoke(nodes.apply(step.input), arguments);
            } catch (ReflectiveOperationException e) {
                throw new LinkageError(step.toString(), e);
            }
        }

        private Object handler(Class<?> type, Step step, CompletionStage<Object> other) {
            return switch (type.getSimpleName()) {
                case "Function" -> (Function<Object, Object>) input -> call(step, other, input);
                case "BiFunction" -> (BiFunction<Object, Object, Object>) (one, two) -> call(step, other, one, two);
                case "Consumer" -> (Consumer<Object>) input -> call(step, other, input);
                case "BiConsumer" -> (BiConsumer<Object, Object>) (one, two) -> call(step, other, one, two);
                default -> (Runnable) () -> call(step, other);
            };
        }

        private Object call(Step step, CompletionStage<Object> other, Object... inputs) {
            calls.add(step.node + (step.isNamed("Either") ? "" : " got " + Arrays.toString(inputs)));
            for (Object input : inputs) {
                if (input instanceof Throwable failure && !step.isNamed("whenComplete")) {
                    handled.add(describe(null, failure));
                }
            }
            if (step.act == Act.THROWS) {
                throw failure(FAILED + step.node);
            }
            String value = "step " + step.node;
            if (!step.isNamed("Compose")) {
                return value;
            }
            return switch (step.act) {
                case RETURNS_FAILED_STAGE -> failed.apply(failure(FAILED + step.node));
                case RETURNS_OTHER_NODE -> other;
                default -> completed.apply(value);
            };
        }
    }
}

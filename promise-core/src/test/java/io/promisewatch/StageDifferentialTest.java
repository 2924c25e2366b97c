package io.promisewatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.support.Rig;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Builds one random graph of the inherited methods on promises and on futures, and compares every node at every moment. */
class StageDifferentialTest {
    private static final List<Method> METHODS = Arrays.stream(CompletionStage.class.getMethods())
            .filter(method -> method.getReturnType() == CompletionStage.class)
            .sorted(Comparator.comparing(Method::toString))
            .toList();

    @AutoClose
    final Rig rig = new Rig(builder -> builder.enabled(false));

    @Test
    void promisesGiveTheValuesAndExceptionsThatFuturesGive() throws Exception {
        Set<Method> used = new HashSet<>();
        for (int seed = 0; seed < 3000; seed++) {
            Graph promises = new Graph(seed, true);
            Graph futures = new Graph(seed, false);
            for (int move = 0; move < 25; move++) {
                used.add(promises.move());
                futures.move();
                assertThat(promises.outcomes())
                        .as(() -> String.join("\n", futures.script))
                        .isEqualTo(futures.outcomes());
            }
        }
        assertThat(used)
                .containsAll(METHODS.stream()
                        .filter(method -> !usesDefaultExecutor(method))
                        .toList());
    }

    @Test
    void soDoTheMethodsThatUseTheDefaultExecutor() throws Exception {
        for (Method method : METHODS.stream()
                .filter(StageDifferentialTest::usesDefaultExecutor)
                .toList()) {
            for (int seed = 0; seed < 40; seed++) {
                List<String> outcomes = new ArrayList<>();
                for (boolean ours : List.of(true, false)) {
                    Graph graph = new Graph(seed, ours);
                    graph.settleSource();
                    graph.attach(method)
                            .toCompletableFuture()
                            .handle((value, thrown) -> true)
                            .get();
                    outcomes.add(graph.outcomes().toString());
                }
                assertThat(outcomes.get(0)).as("%s, seed %d", method, seed).isEqualTo(outcomes.get(1));
            }
        }
    }

    private static boolean usesDefaultExecutor(Method method) {
        return method.getName().endsWith("Async")
                && !List.of(method.getParameterTypes()).contains(Executor.class);
    }

    private static final class Graph {
        final List<String> script = new ArrayList<>();
        private final Random random;
        private final boolean ours;
        private final List<CompletionStage<Object>> nodes = new ArrayList<>();
        private final List<BiConsumer<Object, Throwable>> unsettled = new ArrayList<>();

        /** The sources that each node waits for. */
        private final List<Set<Integer>> roots = new ArrayList<>();

        private final Map<Integer, String> handlerInputs = new ConcurrentHashMap<>();

        Graph(int seed, boolean ours) {
            this.random = new Random(seed * 7919L);
            this.ours = ours;
            script.add("seed " + seed);
            addSource();
        }

        Method move() throws Exception {
            int choice = random.nextInt(10);
            if (choice < 2) {
                addSource();
            } else if (choice < 4 && !unsettled.isEmpty()) {
                settleSource();
            } else {
                Method method = METHODS.get(random.nextInt(METHODS.size()));
                if (!usesDefaultExecutor(method)) {
                    attach(method);
                }
                return method;
            }
            return null;
        }

        private void addSource() {
            script.add(nodes.size() + " = source");
            roots.add(Set.of(nodes.size()));
            if (ours) {
                Deferred<Object> deferred = Promise.defer();
                nodes.add(deferred.promise());
                unsettled.add((value, thrown) -> assertThat(
                                thrown == null ? deferred.resolve(value) : deferred.reject(thrown))
                        .isTrue());
            } else {
                CompletableFuture<Object> future = new CompletableFuture<>();
                nodes.add(future);
                unsettled.add((value, thrown) -> assertThat(
                                thrown == null ? future.complete(value) : future.completeExceptionally(thrown))
                        .isTrue());
            }
        }

        void settleSource() {
            int index = random.nextInt(unsettled.size());
            int kind = random.nextInt(8);
            String name = "s" + script.size();
            script.add("settle unsettled source " + index + " in way " + kind);
            unsettled.remove(index).accept(kind == 3 ? null : name, kind < 3 ? exception(kind, name) : null);
        }

        @SuppressWarnings("unchecked")
        CompletionStage<Object> attach(Method method) throws Exception {
            int id = nodes.size();
            int parent = random.nextInt(id);
            int other = random.nextInt(id);
            int behaviour = random.nextInt(9);
            if (method.getName().contains("Either") && !Collections.disjoint(roots.get(parent), roots.get(other))) {
                // Which of two inputs that one event settles comes first is not specified.
                other = parent;
            }
            CompletionStage<Object> otherStage = nodes.get(other);
            boolean flat = method.getName().contains("Compose");
            Object[] arguments = Arrays.stream(method.getParameterTypes())
                    .map(type -> type == CompletionStage.class
                            ? otherStage
                            : type == Executor.class
                                    ? (Executor) Runnable::run
                                    : handler(type, id, behaviour, flat ? otherStage : null))
                    .toArray();
            script.add(id + " = " + parent + "." + method.getName() + " with " + other + " in way " + behaviour);
            Set<Integer> sources = new HashSet<>(roots.get(parent));
            sources.addAll(roots.get(other));
            roots.add(sources);
            nodes.add((CompletionStage<Object>) method.invoke(nodes.get(parent), arguments));
            assertThat(nodes.get(id) instanceof Promise).isEqualTo(ours);
            return nodes.get(id);
        }

        private Object handler(Class<?> type, int id, int behaviour, CompletionStage<Object> stage) {
            return Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {type}, (proxy, method, args) -> {
                List<Object> given = args == null ? List.of() : Arrays.asList(args);
                assertThat(handlerInputs.put(
                                id, given.stream().map(Graph::text).toList().toString()))
                        .isNull();
                if (behaviour < 3) {
                    throw exception(behaviour, "h" + id);
                }
                if (behaviour == 3
                        && !given.isEmpty()
                        && given.get(given.size() - 1) instanceof RuntimeException again) {
                    throw again;
                }
                return behaviour == 4 ? null : stage != null ? stage : "v" + id;
            });
        }

        private static RuntimeException exception(int kind, String name) {
            return kind == 0
                    ? new IllegalStateException(name)
                    : kind == 1 ? new CompletionException(new IOException(name)) : new CancellationException(name);
        }

        List<String> outcomes() {
            List<String> outcomes = new ArrayList<>();
            for (int id = 0; id < nodes.size(); id++) {
                String outcome = nodes.get(id)
                        .toCompletableFuture()
                        .handle((value, thrown) -> thrown == null ? "=" + value : text(thrown))
                        .getNow("pending");
                outcomes.add(id + " " + outcome + " from " + handlerInputs.get(id));
            }
            return outcomes;
        }

        private static String text(Object value) {
            if (value instanceof CompletionException wrapper) {
                return "wrapped " + text(wrapper.getCause());
            }
            return value instanceof NullPointerException ? "NPE" : String.valueOf(value);
        }
    }
}

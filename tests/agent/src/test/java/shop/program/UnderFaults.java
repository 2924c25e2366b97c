package shop.program;

import static java.util.concurrent.CompletableFuture.allOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.supplyAsync;

import com.google.common.util.concurrent.SettableFuture;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.internal.capture.OwnNames;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Does correct work while each of the given entries of the agent throws in turn, and then drops two failures. */
public final class UnderFaults {
    public static final String FAULT = "shop.fault";

    private UnderFaults() {}

    public static void main(String[] entries) throws Exception {
        for (String entry : entries) {
            System.setProperty(FAULT, entry);
            System.out.println("results " + work());
            callDirectly(entry);
        }
        System.clearProperty(FAULT);
        CompletableFuture.failedFuture(new IllegalStateException("dropped future"));
        ExecutorService pool = Executors.newSingleThreadExecutor();
        pool.submit(() -> fail("dropped task"));
        end(pool);
        Monitor monitor = Monitor.getDefault();
        monitor.flush();
        monitor.overview().problems().stream()
                .filter(problem -> problem.kind().isAlarm())
                .map(problem -> "alarm " + problem.message())
                .sorted()
                .forEach(System.out::println);
    }

    private static List<String> work() throws Exception {
        ExecutorService pool = Executors.newSingleThreadExecutor();
        ForkJoinPool forkJoin = new ForkJoinPool(1);
        Callable<String> failing = () -> fail("task");
        Function<String, CompletableFuture<String>> reference = UnderFaults::load;
        CompletableFuture<String> byHand = new CompletableFuture<>();
        SettableFuture<String> guava = SettableFuture.create();
        List<Future<?>> futures = new ArrayList<>(List.of(
                supplyAsync(() -> " a ", pool)
                        .thenApplyAsync(String::strip, pool)
                        .thenCompose(reference),
                completedFuture("b")
                        .thenCompose(text -> supplyAsync(() -> fail(text), pool))
                        .exceptionally(thrown -> "c"),
                byHand.orTimeout(1, TimeUnit.HOURS)
                        .thenCombine(load("d"), String::concat)
                        .whenComplete((text, thrown) -> {}),
                allOf(load("e"), supplyAsync(() -> fail("f"), pool)),
                pool.submit(() -> "g"),
                pool.submit(failing),
                forkJoin.submit(failing),
                guava));
        futures.addAll(pool.invokeAll(List.of(failing, () -> "h")));
        byHand.completeExceptionally(new IllegalStateException("i"));
        guava.setException(new IllegalStateException("j"));
        List<String> results = new ArrayList<>();
        for (Future<?> future : futures) {
            try {
                results.add(String.valueOf(future.get()));
            } catch (ExecutionException e) {
                results.add("failed");
            }
        }
        end(pool);
        end(forkJoin);
        return results;
    }

    /** The work does not reach every entry. */
    private static void callDirectly(String entry) throws ReflectiveOperationException {
        String[] names = entry.split("\\.", -1);
        for (Method method : Class.forName(OwnNames.AGENT_HOOKS + names[0]).getMethods()) {
            if (method.getName().equals(names[1])) {
                method.invoke(
                        null,
                        Arrays.stream(method.getParameterTypes())
                                .map(type -> Array.get(Array.newInstance(type, 1), 0))
                                .toArray());
            }
        }
    }

    private static CompletableFuture<String> load(String text) {
        return completedFuture(text);
    }

    private static String fail(String message) {
        throw new IllegalStateException(message);
    }

    private static void end(ExecutorService pool) throws InterruptedException {
        pool.shutdown();
        pool.awaitTermination(1, TimeUnit.MINUTES);
    }
}

package shop.retention;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.lang.ref.Reference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** A pending step that the application keeps does not refer to its source, so it must not keep that one's other handlers. */
final class KeptDependent {
    private KeptDependent() {}

    static void check() throws InterruptedException {
        Map<String, Function<CompletableFuture<Object>, CompletableFuture<?>>> steps = new LinkedHashMap<>();
        steps.put("thenApply", source -> source.thenApply(value -> value));
        steps.put("thenCompose", source -> completedFuture(1).thenCompose(value -> source));
        steps.put("allOf", source -> CompletableFuture.allOf(source, new CompletableFuture<>()));
        for (var step : steps.entrySet()) {
            Tracked tracked = new Tracked();
            CompletableFuture<?> kept = step.getValue().apply(abandonedSource(new Order(false, tracked)));
            try {
                Heap.collectUntil(() -> tracked.alive().isEmpty());
            } finally {
                Reference.reachabilityFence(kept);
            }
            Results.print(
                    "a kept " + step.getKey() + " lets go of its abandoned source",
                    tracked.alive().isEmpty(),
                    "keeps " + tracked.alive());
        }
    }

    private static CompletableFuture<Object> abandonedSource(Order order) {
        CompletableFuture<Object> source = order.holds(new CompletableFuture<>());
        source.whenComplete(
                order.<BiConsumer<Object, Throwable>>track("handler", (value, thrown) -> order.hear(thrown)));
        return source;
    }
}

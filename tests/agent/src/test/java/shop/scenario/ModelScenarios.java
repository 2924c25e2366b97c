package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.trace.TraceMode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Builds random graphs of futures, and compares the verdicts and the dropped lines with a model that shares no code. */
class ModelScenarios extends Watched {
    private final List<Object> kept = new ArrayList<>();
    private final Set<String> outcomes = new TreeSet<>();

    /** One failure, and what has become of each branch that it has gone down. */
    private static final class Fault {
        boolean handled;
        boolean excused;
        final Set<String> droppedAt = new TreeSet<>();
        final Set<String> keptAt = new TreeSet<>();
    }

    @Test
    void theAgentAgreesWithTheModel() {
        for (int seed = 0; seed < 400; seed++) {
            watch(TraceMode.SITES);
            Random random = new Random(seed * 7919L);
            Map<String, Fault> faults = new TreeMap<>();
            List<Runnable> later = new ArrayList<>();
            for (int i = 0; i < 4; i++) {
                String name = "f" + i;
                faults.put(name, new Fault());
                grow(source(name, random.nextBoolean() ? null : later), faults.get(name), random, 3);
            }
            later.forEach(Runnable::run);
            compare(seed, faults);
        }
        assertThat(outcomes)
                .containsExactly(
                        "discarded",
                        "dropped at a bare call",
                        "dropped at a collection",
                        "dropped at a step",
                        "dropped at a throwing callback",
                        "handled");
    }

    private static CompletableFuture<String> source(String name, List<Runnable> later) {
        CompletableFuture<String> source = new CompletableFuture<>();
        if (later == null) {
            source.completeExceptionally(new IOException(name));
        } else {
            later.add(() -> source.completeExceptionally(new IOException(name)));
        }
        return source;
    }

    /** Gives the future one or two branches, each of which goes on or ends. */
    private void grow(CompletableFuture<String> future, Fault fault, Random random, int depth) {
        for (int branches = 1 + random.nextInt(4) / 3; branches > 0; branches--) {
            switch (random.nextInt(depth == 0 ? 8 : 14)) {
                case 0 -> {
                    future.exceptionally(thrown -> "handled");
                    fault.handled = true;
                }
                case 1 -> {
                    future.thenRun(() -> {}); // a step
                    fault.droppedAt.add("a step");
                }
                case 2 -> {
                    cleanedUp(future); // a bare call
                    fault.droppedAt.add("a bare call");
                }
                case 3, 4 -> {
                    kept.add(future.thenApply(String::strip)); // a collection
                    fault.keptAt.add("a collection");
                }
                case 5, 6 -> {
                    future.whenComplete((value, thrown) -> {}); // a throwing callback
                    fault.excused = true;
                }
                case 7 -> {
                    future.thenApply(String::strip)
                            .whenComplete((value, thrown) -> fail("callback")); // a throwing callback
                    fault.droppedAt.add("a throwing callback");
                }
                case 8, 9 -> grow(future.thenApply(String::strip), fault, random, depth - 1);
                case 10, 11 -> grow(cleanedUp(future), fault, random, depth - 1);
                case 12 ->
                    grow(CompletableFuture.completedFuture("").thenCompose(unused -> future), fault, random, depth - 1);
                default ->
                    grow(
                            future.thenCombine(CompletableFuture.completedFuture(""), String::concat),
                            fault,
                            random,
                            depth - 1);
            }
        }
    }

    private static CompletableFuture<String> cleanedUp(CompletableFuture<String> future) {
        return future.whenComplete((value, thrown) -> {});
    }

    private void compare(int seed, Map<String, Fault> faults) {
        List<Incident> incidents = incidents();
        faults.forEach((name, fault) -> {
            List<Incident> own = incidents.stream()
                    .filter(incident -> name.equals(incident.message()))
                    .toList();
            Set<String> lines = !fault.droppedAt.isEmpty() ? fault.droppedAt : fault.excused ? Set.of() : fault.keptAt;
            assertThat(own).as("seed %d, %s", seed, name).hasSize(fault.handled ? 0 : 1);
            if (fault.handled) {
                outcomes.add("handled");
            } else if (lines.isEmpty()) {
                assertThat(own.get(0).kind()).as("seed %d, %s", seed, name).isEqualTo(IncidentKind.DISCARDED);
                outcomes.add("discarded");
            } else {
                assertThat(own.get(0).kind())
                        .as("seed %d, %s: %s", seed, lines, own)
                        .isEqualTo(IncidentKind.UNHANDLED);
                assertThat(comment(own.get(0).droppedAt()))
                        .as("seed %d, %s", seed, name)
                        .isIn(lines);
                outcomes.add("dropped at " + comment(own.get(0).droppedAt()));
            }
        });
    }
}

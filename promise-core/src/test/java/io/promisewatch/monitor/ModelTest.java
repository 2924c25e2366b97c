package io.promisewatch.monitor;

import static io.promisewatch.support.Outcome.raise;
import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** Builds random graphs of promises, and compares the monitor's verdicts with those of a model that shares no code. */
class ModelTest {
    @Test
    void theMonitorAgreesWithTheModel() {
        Set<String> kinds = new TreeSet<>();
        for (int seed = 0; seed < 1500; seed++) {
            TraceMode mode = seed % 50 == 0 ? TraceMode.FULL : TraceMode.SITES;
            try (Rig rig = new Rig(builder -> builder.traces(mode).logPerMinute(0))) {
                Graph graph = rig.keep(new Graph(new Random(seed * 7919L)));
                List<String> verdicts = rig.afterGrace().stream()
                        .map(incident -> incident.kind() + " "
                                + (incident.exception().endsWith("AggregateException")
                                        ? "aggregate"
                                        : incident.message()))
                        .toList();
                assertThat(verdicts)
                        .as("seed %d: %s", seed, graph.script)
                        .containsExactlyInAnyOrderElementsOf(graph.verdicts());
                for (Incident incident : rig.afterGrace()) {
                    if (incident.kind() == IncidentKind.UNHANDLED
                            && incident.message().matches("f\\d+")) {
                        String line = incident.droppedAt() == null ? "unknown" : Lines.at(incident.droppedAt());
                        assertThat(graph.lastCallsOf(fault -> fault.name.equals(incident.message())))
                                .as("seed %d: %s", seed, graph.script)
                                .anyMatch(line::contains);
                    }
                }
                rig.afterGrace().forEach(incident -> kinds.add(incident.kind() + " " + incident.discardedBy()));
            }
        }
        assertThat(kinds)
                .containsExactly(
                        "DISCARDED all",
                        "DISCARDED any",
                        "DISCARDED ensure",
                        "DISCARDED race",
                        "DISCARDED whenComplete",
                        "UNHANDLED null");
    }

    private static final class Fault {
        String name;
        boolean handled;
        boolean dropped;
    }

    /** A promise, the number of the event that settles it, and its fault if it fails. Event 0 is "while building". */
    private record Cell(Promise<Object> promise, int time, Fault fault) {}

    private static final class Graph {
        final List<String> script = new ArrayList<>();
        private final Random random;
        private final List<Cell> cells = new ArrayList<>();
        /** For each cell whose fault has gone no further, the call that made it. */
        private final IdentityHashMap<Cell, String> ends = new IdentityHashMap<>();

        private final List<Fault> faults = new ArrayList<>();
        private final NavigableMap<Integer, Runnable> events = new TreeMap<>();

        Graph(Random random) {
            this.random = random;
            for (int i = 0; i < 25; i++) {
                Cell cell = i == 0 || random.nextInt(4) == 0 ? source() : step();
                cells.add(cell);
                ends.putIfAbsent(cell, "unknown");
            }
            events.values().forEach(Runnable::run);
        }

        List<String> verdicts() {
            return faults.stream()
                    .filter(fault -> !fault.handled)
                    .map(fault -> (fault.dropped || lastCallsOf(fault::equals).contains("whenComplete")
                                    ? "DISCARDED "
                                    : "UNHANDLED ")
                            + fault.name)
                    .toList();
        }

        List<String> lastCallsOf(Predicate<Fault> which) {
            return ends.entrySet().stream()
                    .filter(end -> end.getKey().fault != null && which.test(end.getKey().fault))
                    .map(Map.Entry::getValue)
                    .toList();
        }

        /** Notes the call that made a cell, and which of its inputs has given it its fault. */
        private Cell made(Cell cell, String call, Cell from) {
            if (from.fault == cell.fault) {
                ends.remove(from);
            }
            ends.put(cell, call);
            return cell;
        }

        private Fault fault(String name) {
            Fault fault = new Fault();
            fault.name = name;
            faults.add(fault);
            return fault;
        }

        private Cell source() {
            String name = "f" + cells.size();
            int time = random.nextInt(3) == 0 ? 0 : 100 * random.nextInt(100) + cells.size() + 1;
            boolean fails = random.nextInt(3) > 0;
            Deferred<Object> deferred = Promise.defer();
            Runnable settle = fails ? () -> deferred.reject(new IOException(name)) : () -> deferred.resolve(name);
            if (time == 0) {
                settle.run();
            } else {
                events.put(time, settle);
            }
            script.add(cells.size() + " = source at " + time + (fails ? " failing" : ""));
            return new Cell(deferred.promise(), time, fails ? fault(name) : null);
        }

        private Cell step() {
            int choice = random.nextInt(14);
            Cell a = cells.get(random.nextInt(cells.size()));
            Cell b = cells.get(random.nextInt(cells.size()));
            script.add(cells.size() + " = step " + choice + " of " + cells.indexOf(a) + " and " + cells.indexOf(b));
            if (choice > 8) {
                // Which of two inputs that one later event settles comes first is not specified.
                return combine(choice, a, a.time == b.time && a.time > 0 ? a : b);
            }
            String call = List.of(
                            "timeout",
                            "then(",
                            "otherwise",
                            "ensure",
                            "otherwise",
                            "ensure",
                            "whenComplete",
                            "flatMap",
                            "flatMap")
                    .get(choice);
            return made(chain(choice, a, b), call, choice >= 7 && a.fault == null ? b : a);
        }

        private Cell chain(int choice, Cell a, Cell b) {
            String name = "f" + cells.size();
            Promise<Object> promise = a.promise;
            return switch (choice) {
                case 0 ->
                    new Cell(
                            promise.then(value -> value).observe(snapshot -> {}).timeout(ofHours(1)), a.time, a.fault);
                case 1 ->
                    new Cell(
                            promise.then(value -> raise(new IOException(name))),
                            a.time,
                            a.fault != null ? a.fault : fault(name));
                case 2 -> new Cell(promise.otherwise(reason -> name), a.time, handle(a));
                case 3 ->
                    new Cell(
                            promise.otherwise(TimeoutException.class, reason -> name)
                                    .ensure(() -> {}),
                            a.time,
                            a.fault);
                case 4 -> {
                    handle(a);
                    yield new Cell(
                            promise.otherwise(reason -> raise(new IOException(name))),
                            a.time,
                            a.fault == null ? null : fault(name));
                }
                case 5 -> {
                    drop(a, null);
                    yield new Cell(promise.ensure(() -> raise(new IOException(name))), a.time, fault(name));
                }
                case 6 -> new Cell(promise.whenComplete((value, thrown) -> {}), a.time, a.fault);
                default -> {
                    Promise<Object> flat = promise.flatMap(value -> b.promise);
                    yield a.fault != null
                            ? new Cell(flat, a.time, a.fault)
                            : new Cell(flat, Math.max(a.time, b.time), b.fault);
                }
            };
        }

        private Cell combine(int choice, Cell a, Cell b) {
            List<Promise<Object>> both = List.of(a.promise, b.promise);
            Cell first = a.time <= b.time ? a : b;
            Cell second = a.time <= b.time ? b : a;
            if (choice == 9) {
                handle(a);
                return new Cell(Promises.settle(both).thenReturn(choice), second.time, handle(b));
            }
            if (choice == 10 && a.fault != null && b.fault != null) {
                handle(a);
                handle(b);
                return new Cell(Promises.any(both), second.time, fault("aggregate"));
            }
            Cell decider = choice == 10
                    ? (first.fault == null ? first : second)
                    : choice == 11 || first.fault != null ? first : second;
            drop(a, decider.fault);
            drop(b, decider.fault);
            Promise<Object> result = choice == 10
                    ? Promises.any(both)
                    : choice == 11 ? Promises.race(both) : Promises.all(both).thenReturn(choice);
            return made(new Cell(result, decider.time, decider.fault), "Promises.", decider);
        }

        private static Fault handle(Cell cell) {
            if (cell.fault != null) {
                cell.fault.handled = true;
            }
            return null;
        }

        private static void drop(Cell cell, Fault passedOn) {
            if (cell.fault != null && cell.fault != passedOn) {
                cell.fault.dropped = true;
            }
        }
    }
}

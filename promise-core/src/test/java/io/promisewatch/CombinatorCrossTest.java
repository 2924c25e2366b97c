package io.promisewatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.function.ThrowingBiFunction;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Crosses each combinator with every kind of input and both completion orders, against a model of what it must give. */
class CombinatorCrossTest {
    private static final String PENDING = "pending";

    @AutoClose
    final Rig rig = new Rig(builder -> builder.traces(TraceMode.SITES));

    enum Kind {
        FULFILLED,
        NULL_VALUE,
        REJECTED,
        FOREIGN_FULFILLED,
        FOREIGN_REJECTED,
        FULFILS,
        FULFILS_WITH_NULL,
        REJECTS,
        FOREIGN_FULFILS,
        FOREIGN_REJECTS,
        NEVER;

        boolean isLater() {
            return name().contains("FULFILS") || name().contains("REJECTS");
        }
    }

    record Input(Kind kind, String name) {
        boolean fails() {
            return kind.name().contains("REJECT");
        }

        String value() {
            return kind.name().contains("NULL") ? null : name;
        }

        String outcome() {
            return fails() ? "!" + name : String.valueOf(value());
        }
    }

    /** The inputs, and those that have settled in the order in which the combinator has learnt of that. */
    record State(List<Input> inputs, List<Input> arrived) {
        boolean complete() {
            return arrived.size() == inputs.size();
        }

        List<Input> failures() {
            return arrived.stream().filter(Input::fails).toList();
        }

        List<String> values() {
            return arrived.stream()
                    .filter(input -> !input.fails())
                    .map(Input::value)
                    .toList();
        }

        String unlessFailed(Function<List<String>, Object> result) {
            if (!failures().isEmpty()) {
                return failures().get(0).outcome();
            }
            return complete()
                    ? String.valueOf(
                            result.apply(inputs.stream().map(Input::value).toList()))
                    : PENDING;
        }

        String first(int needed, Function<List<String>, Object> result) {
            if (inputs.size() - failures().size() < needed) {
                return "!"
                        + inputs.stream()
                                .filter(failures()::contains)
                                .map(Input::name)
                                .toList();
            }
            return values().size() == needed ? String.valueOf(result.apply(values())) : PENDING;
        }

        String folded(List<Input> order, String start) {
            List<String> values = new ArrayList<>(start == null ? List.of() : List.of(start));
            for (Input input : order) {
                if (!arrived.contains(input) || input.fails()) {
                    return arrived.contains(input) ? input.outcome() : PENDING;
                }
                values.add(input.outcome());
            }
            return values.isEmpty() ? "!NoSuchElementException" : String.join("+", values);
        }

        List<Input> backwards() {
            return reversed(inputs);
        }
    }

    record Combinator(
            String name, Function<List<CompletionStage<String>>, Promise<?>> real, Function<State, String> model) {
        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Combinator> combinators() {
        Function<State, String> all = state -> state.unlessFailed(values -> values);
        Function<State, String> nonNull = state -> state.unlessFailed(
                values -> values.stream().filter(Objects::nonNull).toList());
        ThrowingBiFunction<String, String, String> plus = (a, b) -> a + "+" + b;
        ThrowingBiFunction<String, String, Promise<String>> flatPlus = (a, b) -> Promise.resolve(a + "+" + b);
        return Stream.of(
                new Combinator("all", Promises::all, all),
                new Combinator(
                        "all of a map", stages -> Promises.all(keyed(stages)).then(Map::values), all),
                new Combinator("map", stages -> Promises.map(stages, value -> value), all),
                new Combinator("map with a limit", stages -> Promises.mapIndexed(stages, 1, (value, i) -> value), all),
                new Combinator("flatMap", stages -> Promises.flatMap(stages, Promise::resolve), all),
                new Combinator(
                        "map of a map",
                        stages -> Promises.map(keyed(stages), (key, value) -> value)
                                .then(Map::values),
                        all),
                new Combinator("filter", stages -> Promises.filter(stages, Objects::nonNull), nonNull),
                new Combinator(
                        "flatFilter",
                        stages -> Promises.flatFilter(stages, 1, value -> Promise.resolve(value != null)),
                        nonNull),
                new Combinator("join", CombinatorCrossTest::join, all),
                new Combinator(
                        "settle",
                        stages -> Promises.settle(stages)
                                .then(list -> list.stream()
                                        .map(CombinatorCrossTest::text)
                                        .toList()),
                        state -> state.complete()
                                ? state.inputs.stream()
                                        .map(Input::outcome)
                                        .toList()
                                        .toString()
                                : PENDING),
                new Combinator(
                        "race",
                        Promises::race,
                        state -> state.arrived.isEmpty()
                                ? PENDING
                                : state.arrived.get(0).outcome()),
                new Combinator("any", Promises::any, state -> state.first(1, values -> values.get(0))),
                new Combinator("some", stages -> Promises.some(stages, 2), state -> state.first(2, values -> values)),
                new Combinator("some of none", stages -> Promises.some(stages, 0), state -> "[]"),
                new Combinator(
                        "last",
                        Promises::last,
                        state -> !state.complete()
                                ? PENDING
                                : state.first(
                                        Math.max(1, state.values().size()), values -> values.get(values.size() - 1))),
                new Combinator(
                        "none",
                        stages -> Promises.none(stages).then(CombinatorCrossTest::messages),
                        state -> !state.values().isEmpty()
                                ? "!IllegalStateException"
                                : state.complete()
                                        ? state.inputs.stream()
                                                .map(Input::name)
                                                .toList()
                                                .toString()
                                        : PENDING),
                new Combinator(
                        "reduce", stages -> Promises.reduce(stages, plus), state -> state.folded(state.inputs, null)),
                new Combinator(
                        "flatReduce",
                        stages -> Promises.flatReduce(stages, flatPlus),
                        state -> state.folded(state.inputs, null)),
                new Combinator(
                        "reduce from a start",
                        stages -> Promises.reduce(stages, Promise.resolve("s"), plus),
                        state -> state.folded(state.inputs, "s")),
                new Combinator(
                        "flatReduce from a start",
                        stages -> Promises.flatReduce(stages, Promise.resolve("s"), flatPlus),
                        state -> state.folded(state.inputs, "s")),
                new Combinator(
                        "reduceRight",
                        stages -> Promises.reduceRight(stages, plus),
                        state -> state.folded(state.backwards(), null)),
                new Combinator(
                        "flatReduceRight",
                        stages -> Promises.flatReduceRight(stages, flatPlus),
                        state -> state.folded(state.backwards(), null)),
                new Combinator(
                        "reduceRight from a start",
                        stages -> Promises.reduceRight(stages, Promise.resolve("s"), plus),
                        state -> state.folded(state.backwards(), "s")),
                new Combinator(
                        "flatReduceRight from a start",
                        stages -> Promises.flatReduceRight(stages, CompletableFuture.completedFuture("s"), flatPlus),
                        state -> state.folded(state.backwards(), "s")));
    }

    @ParameterizedTest
    @MethodSource("combinators")
    void itGivesTheModelsOutcomeAtEveryMomentAndRaisesNoAlarm(Combinator combinator) {
        List<List<Input>> cases = new ArrayList<>(List.of(List.of()));
        for (int i = 0; cases.get(i).size() < 3; i++) {
            for (Kind kind : Kind.values()) {
                List<Input> longer = new ArrayList<>(cases.get(i));
                longer.add(new Input(kind, "abc".substring(longer.size(), longer.size() + 1)));
                cases.add(longer);
            }
        }
        for (List<Input> inputs : cases) {
            check(combinator, inputs, inputs);
            check(combinator, inputs, reversed(inputs));
        }
        rig.afterGrace();
        assertThat(rig.counts(IncidentKind.UNHANDLED).count()).isZero();
    }

    private void check(Combinator combinator, List<Input> inputs, List<Input> order) {
        Map<Input, Runnable> settlers = new HashMap<>();
        List<CompletionStage<String>> stages =
                inputs.stream().map(input -> stage(input, settlers)).toList();
        State state = new State(inputs, new ArrayList<>());
        String expected = combinator.model.apply(state);
        Promise<?> result = null;
        List<Input> events = new ArrayList<>(inputs.stream()
                .filter(input -> !input.kind.isLater() && input.kind != Kind.NEVER)
                .toList());
        events.addAll(order.stream().filter(input -> input.kind.isLater()).toList());
        for (Input input : events) {
            if (input.kind.isLater()) {
                result = result != null ? result : combinator.real.apply(stages);
                assertThat(text(result.inspect()))
                        .as("%s after %s", inputs, state.arrived)
                        .isEqualTo(expected);
            }
            settlers.get(input).run();
            state.arrived.add(input);
            expected = expected.equals(PENDING) ? combinator.model.apply(state) : expected;
        }
        result = result != null ? result : combinator.real.apply(stages);
        assertThat(text(result.inspect()))
                .as("%s after %s", inputs, state.arrived)
                .isEqualTo(expected);
        result.otherwise(reason -> null);
        rig.keep(settlers);
    }

    private static CompletionStage<String> stage(Input input, Map<Input, Runnable> settlers) {
        IOException failure = new IOException(input.name);
        failure.setStackTrace(new StackTraceElement[0]);
        if (input.kind.name().startsWith("FOREIGN")) {
            CompletableFuture<String> future = new CompletableFuture<>();
            settlers.put(
                    input,
                    input.fails() ? () -> future.completeExceptionally(failure) : () -> future.complete(input.value()));
            return future;
        }
        Deferred<String> deferred = Promise.defer();
        settlers.put(input, input.fails() ? () -> deferred.reject(failure) : () -> deferred.resolve(input.value()));
        return deferred.promise();
    }

    private static Promise<?> join(List<CompletionStage<String>> stages) {
        return switch (stages.size()) {
            case 2 -> Promises.spread(Promises.join(stages.get(0), stages.get(1)), Arrays::asList);
            case 3 ->
                Promises.join(stages.get(0), stages.get(1), stages.get(2))
                        .then(all -> Arrays.asList(all.first(), all.second(), all.third()));
            default -> Promises.all(stages);
        };
    }

    private static Map<Integer, CompletionStage<String>> keyed(List<CompletionStage<String>> stages) {
        Map<Integer, CompletionStage<String>> map = new LinkedHashMap<>();
        stages.forEach(stage -> map.put(9 - map.size(), stage));
        return map;
    }

    private static <T> List<T> reversed(List<T> list) {
        List<T> copy = new ArrayList<>(list);
        Collections.reverse(copy);
        return copy;
    }

    private static List<String> messages(List<Throwable> reasons) {
        return reasons.stream().map(Throwable::getMessage).toList();
    }

    private static String text(Snapshot<?> snapshot) {
        if (snapshot instanceof Snapshot.Rejected<?> rejected) {
            Throwable reason = rejected.reason();
            return "!"
                    + (reason instanceof AggregateException aggregate
                            ? messages(aggregate.reasons())
                            : reason instanceof IOException
                                    ? reason.getMessage()
                                    : reason.getClass().getSimpleName());
        }
        return snapshot instanceof Snapshot.Fulfilled<?> fulfilled ? String.valueOf(fulfilled.value()) : PENDING;
    }
}

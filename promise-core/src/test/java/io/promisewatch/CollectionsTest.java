package io.promisewatch;

import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CollectionsTest {
    @AutoClose
    final Rig rig = new Rig();

    final IOException failure = new IOException("down");
    final Map<Object, Deferred<String>> started = new LinkedHashMap<>();

    Promise<String> start(Object item) {
        return started.computeIfAbsent(item, unused -> Promise.defer()).promise();
    }

    @Test
    void allOfAFailedAndASlowInputRejectsAtOnce() {
        assertThat(reasonOf(Promises.all(List.of(start("slow"), Promise.<String>reject(failure)))))
                .isSameAs(failure);
    }

    @Test
    void anyOfAnEarlyFailureAndALaterSuccessFulfils() {
        Promise<String> any = Promises.any(List.of(Promise.reject(failure), start("later")));
        started.get("later").resolve("a");
        assertThat(valueIn(any)).isEqualTo("a");
    }

    @Test
    void aPrintedAggregateShowsItsReasons() {
        IOException second = new IOException("second");
        assertThat(reasonOf(Promises.any(List.of(Promise.reject(failure), Promise.reject(second)))))
                .hasMessage("any needs 1 of 2 inputs, and 2 failed")
                .hasCause(failure)
                .hasSuppressedException(second);
    }

    @Test
    void eachItemIsMappedAsSoonAsItIsReady() {
        Deferred<String> first = Promise.defer();
        Promise<List<String>> mapped =
                Promises.flatMapIndexed(List.of(first.promise(), Promise.resolve("b")), (value, i) -> start(value + i));
        assertThat(started).containsOnlyKeys("b1");
        first.resolve("a");
        started.forEach((item, deferred) -> deferred.resolve(item + "!"));
        assertThat(valueIn(mapped)).containsExactly("a0!", "b1!");
    }

    @Test
    void aLimitBoundsTheItemsInFlightAndNothingStartsAfterAFailure() {
        Promise<List<String>> mapped = Promises.flatMap(Promises.values(List.of(1, 2, 3, 4, 5)), 2, this::start);
        assertThat(started).containsOnlyKeys(1, 2);
        started.get(2).resolve("two");
        assertThat(started).containsOnlyKeys(1, 2, 3);
        started.get(3).reject(failure);
        started.get(1).resolve("one");
        assertThat(started).containsOnlyKeys(1, 2, 3);
        assertThat(reasonOf(mapped)).isSameAs(failure);
    }

    @Test
    void aLimitHoldsOnAPool() throws Exception {
        try (Rig pool =
                new Rig(builder -> builder.traces(TraceMode.OFF), builder -> builder.scheduler(Scheduler.pool(8)))) {
            AtomicInteger inFlight = new AtomicInteger();
            List<Integer> items = IntStream.range(0, 2000).boxed().toList();
            Promise<List<Integer>> mapped = Promises.flatMap(Promises.values(items), 3, item -> {
                assertThat(inFlight.incrementAndGet()).isLessThanOrEqualTo(3);
                return pool.engine.async(() -> item).ensure(inFlight::decrementAndGet);
            });
            assertThat(mapped.await()).isEqualTo(items);
        }
    }

    @Test
    void everyFormOfMapAndFilterPassesItsArguments() {
        List<Promise<String>> letters = Promises.values(List.of("a", "b", "c"));
        assertThat(valueIn(Promises.map(letters, 2, "x"::concat))).containsExactly("xa", "xb", "xc");
        assertThat(valueIn(Promises.mapIndexed(letters, String::repeat))).containsExactly("", "b", "cc");
        assertThat(valueIn(Promises.flatMapIndexed(letters, 2, (text, i) -> Promise.resolve(i))))
                .containsExactly(0, 1, 2);
        assertThat(valueIn(Promises.flatMap(Map.of(2, letters.get(0)), (n, text) -> Promise.resolve(text.repeat(n)))))
                .isEqualTo(Map.of(2, "aa"));
        assertThat(List.of(
                        Promises.filter(letters, 1, "b"::equals),
                        Promises.filterIndexed(letters, (text, i) -> i == 1),
                        Promises.filterIndexed(letters, 1, (text, i) -> i == 1),
                        Promises.flatFilter(letters, text -> Promise.resolve(text.equals("b"))),
                        Promises.flatFilterIndexed(letters, (text, i) -> Promise.resolve(i == 1)),
                        Promises.flatFilterIndexed(letters, 1, (text, i) -> Promise.resolve(i == 1))))
                .allSatisfy(kept -> assertThat(valueIn(kept)).containsExactly("b"));
    }

    @Test
    void aReducersCallsDoNotOverlap() {
        Promise<String> reduced =
                Promises.flatReduce(Promises.values(List.of("a", "b", "c")), (soFar, next) -> start(soFar + next));
        assertThat(started).containsOnlyKeys("ab");
        started.get("ab").resolve("X");
        started.get("Xc").reject(failure);
        assertThat(reasonOf(reduced)).isSameAs(failure);
        assertThat(rig.verdicts()).containsExactly("UNHANDLED down");
    }

    @Test
    void aStageOfACollectionGoesInThroughFrom() {
        Promise<List<Integer>> lengths = Promises.from(
                CompletableFuture.completedFuture(List.of("a", "bb")), items -> Promises.map(items, String::length));
        assertThat(valueIn(lengths)).containsExactly(1, 2);
    }

    @Test
    void theInputsAreReadOnceAtTheCallAndTheResultCannotBeChanged() {
        List<Promise<String>> inputs = new ArrayList<>(List.of(start("a")));
        Iterator<Promise<String>> iterator = inputs.iterator();
        Iterable<Promise<String>> oneShot = () -> iterator;
        Promise<List<String>> all = Promises.all(oneShot);
        inputs.clear();
        started.get("a").resolve("a");
        assertThat(valueIn(all)).containsExactly("a").isUnmodifiable();
    }

    @Test
    void theSamePromiseMayBeAnInputTwice() {
        Promise<List<String>> all = Promises.all(List.of(start("a"), start("a")));
        Promise<List<String>> failing = Promises.all(List.of(start("b"), start("b")));
        started.get("a").resolve("a");
        started.get("b").reject(failure);
        assertThat(valueIn(all)).containsExactly("a", "a");
        assertThat(reasonOf(failing)).isSameAs(failure);
        assertThat(rig.verdicts()).containsExactly("UNHANDLED down");
    }
}

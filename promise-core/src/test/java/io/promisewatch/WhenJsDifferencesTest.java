package io.promisewatch;

import static io.promisewatch.support.Outcome.assertPending;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.flow.Tasks;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Holds what {@code docs/from-when.md} says of collections, where when.js 3.7.8 does otherwise. */
class WhenJsDifferencesTest {
    @AutoClose
    final Rig rig = new Rig();

    final IOException first = new IOException("first");
    final IOException second = new IOException("second");
    final Deferred<Integer> pending = Promise.defer();
    final List<Object> seen = new ArrayList<>();

    @Test
    void anyGivesItsReasonsInTheInputsOrder() {
        Promise<Integer> any = Promises.any(pending.promise(), Promise.reject(second));
        pending.reject(first);

        assertThat(((AggregateException) reasonOf(any)).reasons()).containsExactly(first, second);
    }

    @Test
    void reduceWaitsForAnEarlierInputThoughALaterOneHasFailed() {
        Promise<Integer> sum = Promises.reduce(List.of(pending.promise(), Promise.reject(second)), Integer::sum);
        assertPending(sum);
        pending.reject(first);

        assertThat(reasonOf(sum)).isSameAs(first);
    }

    @Test
    void mapAndFilterCallNothingOnceAnInputHasFailed() {
        List<Promise<Integer>> inputs = List.of(Promise.resolve(1), Promise.reject(first));

        assertThat(reasonOf(Promises.map(inputs, seen::add))).isSameAs(first);
        assertThat(reasonOf(Promises.filter(inputs, seen::add))).isSameAs(first);
        assertThat(seen).isEmpty();
    }

    @Test
    void flatParallelStartsEveryTaskThoughOneHasFailed() {
        assertThat(reasonOf(Tasks.flatParallel(() -> Promise.reject(first), () -> Promise.resolve(seen.add(2)))))
                .isSameAs(first);
        assertThat(seen).containsExactly(2);
    }

    @Test
    void foldFailsAtOnceWhicheverStageFails() {
        assertThat(reasonOf(pending.promise().fold(Promise.<Integer>reject(first), Integer::sum)))
                .isSameAs(first);
    }

    @Test
    void aMapKeepsItsOwnOrderOfKeys() {
        Map<String, Promise<Integer>> stages = new LinkedHashMap<>();
        stages.put("slow", pending.promise());
        stages.put("fast", Promise.resolve(2));
        Promise<Map<String, Integer>> all = Promises.all(stages);
        pending.resolve(1);

        assertThat(valueIn(all).keySet()).containsExactly("slow", "fast");
    }

    @Test
    void anEmptyPipelineGivesItsSeed() {
        assertThat(valueIn(Tasks.pipeline(7, List.of()))).isEqualTo(7);
    }

    @Test
    void progressPassesThroughEveryCombinatorOnce() {
        Promises.any(pending.promise()).progress(String.class, update -> seen.add("any"));
        Promises.all(pending.promise(), pending.promise()).progress(String.class, update -> seen.add("all"));
        pending.progress("half");

        assertThat(seen).containsExactly("any", "all");
    }
}

package io.promisewatch;

import static io.promisewatch.support.Outcome.assertPending;
import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.promisewatch.flow.Loop;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The short forms of everyday code. */
class EverydayTest {
    @AutoClose
    final Rig rig = new Rig();

    final IOException failure = new IOException("down");
    final List<Object> seen = new ArrayList<>();

    @Test
    void asyncRunsOnAGivenExecutorAndIsRejectedIfThatRefuses() {
        List<Runnable> tasks = new ArrayList<>();
        Promise<Integer> value = Promise.async(() -> 1, tasks::add);
        Promise<Void> nothing = Promise.runAsync(() -> seen.add("ran"), tasks::add);
        assertPending(value);

        tasks.forEach(Runnable::run);

        assertThat(valueIn(value)).isOne();
        assertThat(valueIn(nothing)).isNull();
        assertThat(seen).containsExactly("ran");
        assertThat(reasonOf(Promise.async(() -> 1, task -> {
                    throw new RejectedExecutionException("full");
                })))
                .hasMessage("full");
    }

    @Test
    void anUncheckedWaitWrapsOnlyCheckedFailuresAndHandlesThem() {
        RuntimeException unchecked = new IllegalStateException();
        Error error = new AssertionError();

        assertThat(Promise.resolve(1).awaitUnchecked()).isOne();
        assertThatThrownBy(Promise.reject(unchecked)::awaitUnchecked).isSameAs(unchecked);
        assertThatThrownBy(Promise.reject(error)::awaitUnchecked).isSameAs(error);
        assertThatThrownBy(Promise.reject(failure)::awaitUnchecked)
                .isInstanceOf(CompletionException.class)
                .cause()
                .isSameAs(failure);
        assertThatThrownBy(() -> Promise.defer().promise().awaitUnchecked(Duration.ZERO))
                .hasCauseInstanceOf(TimeoutException.class);
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void anUncheckedWaitKeepsItsOwnInterruptAndTakesOnNoOtherThreads() {
        Thread.currentThread().interrupt();
        assertThatThrownBy(Promise.defer().promise()::awaitUnchecked).hasCauseInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isTrue();

        assertThatThrownBy(Promise.reject(new InterruptedException())::awaitUnchecked)
                .hasCauseInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void aChainMayBeginWithNothingOrWithAPause() {
        Promise<Void> pause = Promise.delayed(ofSeconds(1));
        rig.clock.advance(ofMillis(999));
        assertPending(pause);
        rig.clock.advance(ofMillis(1));

        assertThat(valueIn(pause)).isNull();
        assertThat(valueIn(Promise.resolve())).isNull();
    }

    @Test
    void handlersThatReturnNothingTakeValuesAndHandleFailures() {
        List<Promise<Void>> ends = List.of(
                Promise.resolve(1).consume(seen::add),
                Promise.resolve(2).consume(seen::add, reason -> seen.add("no")),
                Promise.resolve(3).consumeFailure(seen::add),
                Promise.reject(failure).consume(value -> seen.add("no"), seen::add),
                Promise.reject(failure).consume(value -> seen.add("no")).consumeFailure(seen::add));

        assertThat(seen).containsExactly(1, 2, failure, failure);
        assertThat(ends).allSatisfy(end -> assertThat(valueIn(end)).isNull());
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void lookingAtAFailureDoesNotHandleIt() {
        Deferred<String> audit = Promise.defer();
        Promise<Object> end =
                rig.keep(Promise.reject(failure).tapFailure(seen::add).flatTapFailure(reason -> audit.promise()));
        assertPending(end);
        audit.resolve("written");

        assertThat(reasonOf(end)).isSameAs(failure);
        assertThat(valueIn(Promise.resolve(1).tapFailure(seen::add))).isOne();
        assertThat(seen).containsExactly(failure);
        assertThat(rig.verdicts()).containsExactly("UNHANDLED down");
    }

    @Test
    void aFailureIsStillListedIfLookingAtItThrows() {
        rig.keep(Promise.reject(failure).tapFailure(reason -> raise(new IOException("no logger"))));

        assertThat(rig.verdicts()).containsExactlyInAnyOrder("DISCARDED down by tapFailure", "UNHANDLED no logger");
    }

    @Test
    void plainValuesAreMappedWithALimit() {
        List<Deferred<Integer>> started = new ArrayList<>();
        Promise<List<Integer>> mapped = Promises.flatMapEach(List.of(1, 2, 3), 2, n -> {
            started.add(Promise.defer());
            return started.get(n - 1).promise();
        });
        assertThat(started).hasSize(2);
        List.of(1, 2, 0).forEach(i -> started.get(i).resolve(10 * i));

        assertThat(valueIn(mapped)).containsExactly(0, 10, 20);
        assertThat(valueIn(Promises.mapEach(List.of("a", "bb"), String::length)))
                .containsExactly(1, 2);
    }

    @Test
    void stagesMayBeWrittenOut() {
        Promise<Integer> never = Promise.<Integer>defer().promise();

        assertThat(valueIn(Promises.all(Promise.resolve(1), CompletableFuture.completedFuture(2))))
                .containsExactly(1, 2);
        assertThat(valueIn(Promises.any(Promise.reject(failure), never, Promise.resolve(3))))
                .isEqualTo(3);
        assertThat(reasonOf(Promises.race(never, Promise.reject(failure), Promise.resolve(3))))
                .isSameAs(failure);
        assertThatThrownBy(() -> Promises.all(never, never, null)).hasMessage("stages holds null at index 2");
    }

    @Test
    void aReductionMayBeginWithAPlainValueAndSeeEachIndex() {
        List<Promise<String>> letters = Promises.values(List.of("a", "b"));

        assertThat(List.of(
                        Promises.reduceFrom(letters, ">", String::concat),
                        Promises.flatReduceFrom(letters, ">", (text, letter) -> Promise.resolve(text + letter)),
                        Promises.reduceRightFrom(letters, ">", String::concat),
                        Promises.flatReduceRightFrom(letters, ">", (text, letter) -> Promise.resolve(text + letter)),
                        Promises.reduceIndexed(letters, ">", (text, letter, i) -> text + letter + i),
                        Promises.flatReduceIndexed(
                                letters, ">", (text, letter, i) -> Promise.resolve(text + letter + i)),
                        Promises.reduceRightIndexed(letters, ">", (text, letter, i) -> text + letter + i),
                        Promises.flatReduceRightIndexed(
                                letters, ">", (text, letter, i) -> Promise.resolve(text + letter + i)),
                        Promises.reduceFrom(List.<Promise<String>>of(), null, String::concat)))
                .extracting(promise -> valueIn(promise))
                .containsExactly(">ab", ">ab", ">ba", ">ba", ">a0b1", ">a0b1", ">b1a0", ">b1a0", null);
    }

    @Test
    void aMapIsSettledInItsOwnOrder() {
        Map<String, Promise<Integer>> stages = new LinkedHashMap<>();
        stages.put("z", Promise.reject(failure));
        stages.put("a", Promise.resolve(1));

        assertThat(valueIn(Promises.settle(stages)))
                .containsExactly(entry("z", new Snapshot.Rejected<>(failure)), entry("a", new Snapshot.Fulfilled<>(1)));
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void aSnapshotAnswersWithoutACast() {
        Snapshot<Integer> pending = new Snapshot.Pending<>();
        Snapshot<Integer> fulfilled = new Snapshot.Fulfilled<>(1);
        Snapshot<Integer> rejected = new Snapshot.Rejected<>(failure);

        assertThat(List.of(pending, fulfilled, rejected))
                .extracting(
                        state -> List.of(state.isPending(), state.isFulfilled(), state.isRejected(), state.orElse(0))
                                .toString())
                .containsExactly("[true, false, false, 0]", "[false, true, false, 1]", "[false, false, true, 0]");
        assertThat(fulfilled.value()).isOne();
        assertThat(rejected.reason()).isSameAs(failure);
        assertThatThrownBy(rejected::value)
                .isInstanceOf(IllegalStateException.class)
                .hasCause(failure);
        assertThatThrownBy(pending::value).hasMessage("the promise was pending");
        assertThatThrownBy(fulfilled::reason).hasMessage("the promise was fulfilled");
    }

    @Test
    void aLoopMayBeginWithAStage() {
        Deferred<Integer> seed = Promise.defer();
        Promise<Integer> end = Loop.flatFrom(seed.promise())
                .until(n -> n == 3)
                .iterate(n -> n + 1)
                .forEach(seen::add);
        assertPending(end);
        seed.resolve(1);

        assertThat(valueIn(end)).isEqualTo(3);
        assertThat(seen).containsExactly(1, 2);
        assertThat(reasonOf(Loop.flatFrom(Promise.reject(failure))
                        .iterate(same -> same)
                        .forEach(seen::add)))
                .isSameAs(failure);
    }

    /** That this compiles is most of the test. */
    @Test
    void methodReferencesStillMeanWhatTheyDidBeforeTheirOverloadsCame() throws Exception {
        Function<Promise<Integer>, Promise<Promise<Integer>>> wrap = Promise::resolve;
        Promise<List<Promise<Integer>>> list =
                Promise.resolve(Stream.of(1, 2).map(Promise::resolve).toList());
        Stream<Callable<Integer>> tasks = Stream.of(() -> 3);

        assertThat(valueIn(valueIn(wrap.apply(Promise.resolve(1))))).isOne();
        var all = list.flatMap(Promises::all);
        var any = list.flatMap(Promises::any).flatMap(Promise::resolve);
        var race = list.flatMap(Promises::race);
        var settled = list.flatMap(Promises::settle);
        assertThat(valueIn(all)).containsExactly(1, 2);
        assertThat(valueIn(any)).isOne();
        assertThat(valueIn(race)).isOne();
        assertThat(valueIn(settled)).hasSize(2);

        assertThat(Promises.all(tasks.map(Promise::async).toList()).await()).containsExactly(3);
        assertThatThrownBy(() -> Promises.any(null)).hasMessage("stages is null");
    }
}

package io.promisewatch;

import static io.promisewatch.support.Eventually.eventually;
import static io.promisewatch.support.Outcome.assertPending;
import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stops a handler halfway, to see what happens around it. Traces are cached sites, so that chains take their fast path. */
class TurnTest {
    @AutoClose
    final Rig rig = new Rig(builder -> builder.traces(TraceMode.SITES));

    @AutoClose("shutdownNow")
    final ExecutorService other = Executors.newCachedThreadPool();

    final List<Object> seen = new CopyOnWriteArrayList<>();
    final Semaphore gate = new Semaphore(0);
    final Deferred<String> source = Promise.defer();

    private void pause(String name) throws InterruptedException {
        gate.acquire();
        seen.add(name);
    }

    private Future<?> runUntilPaused(Runnable settle) {
        Future<?> settler = other.submit(settle);
        eventually(() -> assertThat(gate.hasQueuedThreads()).isTrue());
        return settler;
    }

    @ParameterizedTest
    @CsvSource({"0, false", "0, true", "3, false", "3, true"})
    void lateHandlersWaitForTheirOwnThreadsEarlierOnesAndForNobodyElses(int steps, boolean sibling) throws Exception {
        Promise<String> promise = source.promise();
        for (int i = 0; i < steps; i++) {
            promise = promise.then(String::trim);
        }
        if (sibling) {
            promise.then(String::trim);
        }
        promise.tap(value -> pause("first")).tap(value -> seen.add("behind first"));
        Future<?> settler = runUntilPaused(() -> source.resolve("go"));

        Promise<String> settled = promise;
        settled.tap(value -> seen.add("second"));
        settled.tap(value -> seen.add("third"));
        // A thread that a turn's bit set cannot tell from this one.
        long id = Thread.currentThread().getId();
        Thread another = Stream.generate(() -> new Thread(() -> settled.tap(value -> seen.add("another thread's"))))
                .filter(thread -> (thread.getId() - id) % Long.SIZE == 0)
                .findFirst()
                .orElseThrow();
        another.start();
        another.join();
        assertThat(seen).containsExactly("another thread's");
        gate.release();
        settler.get();
        assertThat(seen).hasSize(5).containsSubsequence("first", "second", "third");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHandlerFurtherDownHoldsUpNoLateHandler(boolean onTheSource) throws Exception {
        Promise<String> promise =
                onTheSource ? source.promise() : source.promise().then(String::trim);
        promise.then(String::trim).tap(value -> pause("further down"));
        Future<?> settler = runUntilPaused(() -> source.resolve("go"));
        assertThat(valueIn(promise.tap(seen::add))).isEqualTo("go");
        gate.release();
        settler.get();
    }

    @Test
    void aFailureIsNoAlarmWhileASlowStepOnItsWayRunsAndIsOneAfterwards() throws Exception {
        rig.keep(source.promise()
                .then(text -> raise(new IOException(text)))
                .then(String::trim)
                .ensure(() -> pause("clean-up")));
        Future<?> settler = runUntilPaused(() -> source.resolve("down"));
        assertThat(rig.after(ofSeconds(10))).isEmpty();
        gate.release();
        settler.get();
        assertThat(rig.verdicts()).containsExactly("UNHANDLED down");
    }

    @Test
    void chainsOfOneTurnTakeTheirStepsInTurns() {
        source.promise()
                .tap(value -> seen.add("a1"))
                .tap(value -> seen.add("a2"))
                .tap(value -> seen.add("a3"));
        source.promise().tap(value -> seen.add("b1")).tap(value -> seen.add("b2"));
        source.resolve("go");
        assertThat(seen).containsExactly("a1", "b1", "a2", "b2", "a3");
    }

    @Test
    void aChainGoesOnInTheNextEngineWhereItIsBroughtOver() throws Exception {
        try (Engine pool = Engine.builder().build()) {
            Promise<String> thread = pool.when(source.promise().then(String::trim))
                    .then(value -> Thread.currentThread().getName());
            source.resolve("go");
            assertThat(thread.await()).startsWith("promisewatch-pool");
        }
    }

    @Test
    void aHandlerThatHasAwaitedStillKnowsItsContext() {
        Promise<Optional<String>> context = source.promise().with("bound").then(value -> {
            Promise.resolve(1).then(one -> one).await();
            return Promise.context(String.class);
        });
        source.resolve("go");
        assertThat(valueIn(context)).contains("bound");
    }

    @Test
    void aDeepNestOfForksNeedsNoDeepStack() {
        Promise<String> end = source.promise();
        for (int i = 0; i < 20_000; i++) {
            end.withoutContext();
            end = end.withoutContext();
        }
        source.resolve("deep");
        assertThat(valueIn(end)).isEqualTo("deep");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 20})
    void aCycleIsFoundThoughOthersWaitForItsPromises(int waiters) {
        List<Deferred<String>> ring =
                Stream.generate(Promise::<String>defer).limit(4).toList();
        for (int i = 0; i < ring.size(); i++) {
            Promise<String> next = ring.get((i + 1) % ring.size()).promise();
            assertPending(next);
            ring.get(i).follow(next);
            IntStream.range(0, waiters).forEach(n -> next.orElse(""));
        }
        assertThat(ring).allSatisfy(link -> assertThat(reasonOf(link.promise())).hasMessageContaining("itself"));
    }

    @Test
    void onlyAnInheritedMethodWrapsAFailureWhateverAdoptsIt() {
        IOException failure = new IOException();
        Deferred<String> middle = Promise.defer();
        Promise<String> outer = Promise.resolve(1).thenCompose(one -> middle.promise());
        middle.follow(source.promise());
        source.reject(failure);
        middle.promise().then(String::trim).handle((value, thrown) -> seen.add(thrown));
        outer.handle((value, thrown) -> seen.add(thrown.getClass()));
        assertThat(seen).containsExactly(failure, CompletionException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLateHandlerKeepsItsPlaceInATurnThatServesSeveralThreads(boolean forked) throws Exception {
        Promise<String> promise =
                other.submit(() -> source.promise().then(String::trim)).get();
        promise.tap(value -> pause("first"));
        if (forked) {
            other.submit(() -> promise.then(String::trim)).get();
        }
        Future<?> settler = runUntilPaused(() -> source.resolve("go"));
        promise.tap(value -> seen.add("second"));
        assertThat(seen).isEmpty();
        gate.release();
        settler.get();
        assertThat(seen).containsExactly("first", "second");
    }

    @Test
    void aFailureIsNoAlarmWhileItsHandlerWaitsBehindAnEarlierOne() throws Exception {
        source.promise().ensure(() -> pause("clean-up"));
        Future<?> settler = runUntilPaused(() -> source.reject(new IOException("down")));
        rig.keep(source.promise().ensure(() -> pause("late clean-up")));
        gate.release();
        eventually(() -> assertThat(seen.size() == 1 && gate.hasQueuedThreads()).isTrue());
        assertThat(rig.after(ofSeconds(10))).isEmpty();
        gate.release();
        settler.get();
        assertThat(rig.verdicts()).containsExactly("UNHANDLED down");
    }

    @Test
    void aFailureThatAStepReplacesInMidChainIsReportedToo() {
        rig.keep(source.promise().ensure(() -> raise(new IOException("second"))).then(String::trim));
        source.reject(new IOException("first"));
        assertThat(rig.verdicts()).containsExactlyInAnyOrder("DISCARDED first by ensure", "UNHANDLED second");
    }

    @Test
    void aLongLineOfRelaysNeedsNoDeepStack() {
        Promise<String> end = source.promise();
        for (int i = 0; i < 100_000; i++) {
            end = end.withoutContext();
        }
        source.resolve("deep");
        assertThat(valueIn(end)).isEqualTo("deep");
    }

    @Test
    void aChainThatTheExecutorRefusesRunsNoneOfItsHandlers() {
        RejectedExecutionException refusal = new RejectedExecutionException();
        try (Rig refused = new Rig(
                builder -> builder.traces(TraceMode.SITES),
                builder -> builder.scheduler(Scheduler.of(task -> {
                    throw refusal;
                })))) {
            Deferred<String> start = refused.engine.defer();
            Promise<String> end =
                    start.promise().orElse("passed by").tap(seen::add).tap(seen::add);
            start.resolve("go");
            assertThat(reasonOf(end)).isSameAs(refusal);
            assertThat(seen).isEmpty();
        }
    }

    @Test
    void aChainThatIsAlwaysReadyGivesWayToOtherEvents() throws Exception {
        try (Rig busy =
                new Rig(builder -> builder.traces(TraceMode.SITES), builder -> builder.scheduler(Scheduler.pool(1)))) {
            Deferred<String> start = busy.engine.defer();
            Promise<String> end = start.promise().tap(value -> pause("start"));
            for (int i = 0; i < 10_000; i++) {
                end = end.then(String::trim);
            }
            end = end.tap(value -> seen.add("end"));
            runUntilPaused(() -> start.resolve("go"));
            Promise<String> event = busy.engine.resolve("another event").tap(seen::add);
            gate.release();
            Promises.all(List.of(end, event)).await();
            assertThat(seen).containsExactly("start", "another event", "end");
        }
    }
}

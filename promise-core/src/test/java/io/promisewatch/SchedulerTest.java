package io.promisewatch;

import static io.promisewatch.support.Eventually.afterCollection;
import static io.promisewatch.support.Eventually.eventually;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.support.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SchedulerTest {
    final List<Object> seen = new CopyOnWriteArrayList<>();

    @Test
    void onAPoolAChainTakesOneHandOff() throws Exception {
        AtomicInteger handOffs = new AtomicInteger();
        Executor counting = task -> new Thread(task, "hand-off " + handOffs.incrementAndGet()).start();
        try (Rig rig = new Rig(Scheduler.of(counting))) {
            Deferred<Integer> source = rig.engine.defer();
            Promise<Integer> end = source.promise();
            for (int i = 0; i < 10; i++) {
                end = end.flatMap(value -> Promise.resolve(value).then(same -> same + 1));
            }
            source.resolve(0);
            assertThat(end.await()).isEqualTo(10);
            assertThat(handOffs).hasValue(1);
        }
    }

    @Test
    void aSettledPromiseThatAllRequestsShareDoesNotSerialiseThem() throws Exception {
        try (Rig rig = new Rig(Scheduler.pool(3))) {
            Promise<String> shared = rig.engine.resolve("configuration");
            CyclicBarrier together = new CyclicBarrier(3);
            CyclicBarrier onThreeThreads = new CyclicBarrier(3);
            List<Promise<Integer>> requests = new ArrayList<>();
            for (int i = 0; i < 3; i++) {
                requests.add(Promise.async(() -> {
                    onThreeThreads.await();
                    return shared.then(value -> together.await(30, TimeUnit.SECONDS))
                            .await();
                }));
            }
            assertThat(Promises.all(requests).await()).containsExactlyInAnyOrder(0, 1, 2);
        }
    }

    @Test
    void theEventLoopRunsHandlersInJavaScriptsOrder() throws Exception {
        try (Rig rig = new Rig(Scheduler.eventLoop())) {
            rig.engine
                    .resolve(0)
                    .flatMap(start -> {
                        Promise<String> a = Promise.resolve("a1")
                                .tap(seen::add)
                                .then(v -> "a2")
                                .tap(seen::add);
                        Promise<String> b = Promise.resolve("b1").tap(seen::add).tap(v -> seen.add("b2"));
                        seen.add("script");
                        return Promises.join(a, b);
                    })
                    .await();
            assertThat(seen).containsExactly("script", "a1", "b1", "b2", "a2");
        }
    }

    @Test
    void directRunsHandlersOnTheSettlingThreadAndPutsNestedOnesOff() {
        try (Rig rig = new Rig()) {
            Deferred<String> source = rig.engine.defer();
            source.promise().tap(value -> {
                Promise.resolve("nested").tap(seen::add);
                seen.add(Thread.currentThread());
            });
            source.resolve("go");
            assertThat(seen).containsExactly(Thread.currentThread(), "nested");
        }
    }

    @Test
    void onDirectAHandlerMayAwaitANestedOne() {
        try (Rig rig = new Rig()) {
            assertThat((Object) valueIn(rig.engine
                            .resolve(1)
                            .then(one ->
                                    Promise.resolve(one).then(same -> same + 1).await())))
                    .isEqualTo(2);
        }
    }

    @Test
    void anExecutorThatRefusesRejectsThePromiseWithOneReport() {
        RejectedExecutionException refusal = new RejectedExecutionException("full");
        Executor refusing = task -> {
            throw refusal;
        };
        try (Rig rig = new Rig(
                builder -> {},
                builder -> builder.scheduler(Scheduler.of(refusing)).asyncExecutor(refusing))) {
            Deferred<Integer> source = Promise.defer();
            Promise<Integer> end = source.promise()
                    .tap(seen::add)
                    .ensure(() -> seen.add("clean-up"))
                    .tap(seen::add);
            source.resolve(1);
            assertThat(reasonOf(end)).isSameAs(refusal);
            assertThat(rig.verdicts()).containsExactly("UNHANDLED full");
            assertThat(reasonOf(Promise.resolve(1).tap(seen::add))).isSameAs(refusal);
            assertThat(reasonOf(Promise.async(() -> seen.add(1)))).isSameAs(refusal);
            assertThat(seen).isEmpty();
        }
        try (Rig rig = new Rig()) {
            assertThat(reasonOf(rig.engine.resolve(1).thenApplyAsync(seen::add, refusing)))
                    .isSameAs(refusal);
        }
    }

    @Test
    void aHandlersInterruptDoesNotReachTheNextEvent() throws Exception {
        try (Rig rig = new Rig(Scheduler.pool(1))) {
            rig.engine.resolve(1).tap(one -> Thread.currentThread().interrupt()).await();
            assertThat(Promise.resolve(1).then(one -> Thread.interrupted()).await())
                    .isFalse();
        }
    }

    @Test
    void queuedCountsTheEventsThatWaitForAThread() throws Exception {
        try (Rig rig = new Rig(Scheduler.pool(1))) {
            Semaphore gate = new Semaphore(0);
            List<Promise<Integer>> events = IntStream.range(0, 4)
                    .mapToObj(i -> Promise.resolve(i).tap(same -> gate.acquire()))
                    .toList();
            eventually(() -> assertThat(rig.engine.queued()).isEqualTo(3));
            gate.release(4);
            Promises.all(events).await();
            assertThat(rig.engine.queued()).isZero();
        }
    }

    @Test
    void awaitGetsItsThreadEvenIfTheWholePoolIsBlockedOnItsLock() throws Exception {
        try (Rig rig = new Rig(Scheduler.pool(2))) {
            Object lock = new Object();
            List<Promise<Integer>> contenders = IntStream.range(0, 6)
                    .mapToObj(i -> rig.engine.resolve(i).then(same -> {
                        synchronized (lock) {
                            return Promise.async(() -> same)
                                    .then(again -> again)
                                    .await();
                        }
                    }))
                    .toList();
            assertThat(Promises.all(contenders).await(ofSeconds(60))).containsExactly(0, 1, 2, 3, 4, 5);
        }
    }

    @Test
    void anExecutorThatRunsTasksOnTheCallerDoesNotNestThem() {
        try (Rig rig =
                new Rig(builder -> builder.enabled(false), builder -> builder.scheduler(Scheduler.of(Runnable::run)))) {
            List<Deferred<Integer>> dominoes =
                    Stream.generate(rig.engine::<Integer>defer).limit(20_000).toList();
            for (int i = 1; i < dominoes.size(); i++) {
                dominoes.get(i - 1).promise().tap(dominoes.get(i)::resolve);
            }
            dominoes.get(0).resolve(1);
            assertThat(valueIn(dominoes.get(dominoes.size() - 1).promise())).isOne();
        }
    }

    @Test
    void anExecutorThatDropsATaskRejectsThePromiseOnceThatShows() {
        try (Rig rig = new Rig(Scheduler.of(task -> {}))) {
            Promise<Integer> dropped = rig.engine.resolve(1).tap(seen::add);
            afterCollection(() -> {
                Promise.resolve(2).tap(seen::add);
                assertThat(reasonOf(dropped)).hasMessage("the executor dropped the task");
            });
        }
    }

    @Test
    void aMapThatAHandlerStartsRunsItsItemsSideBySide() throws Exception {
        try (Rig rig = new Rig(Scheduler.pool(3))) {
            CyclicBarrier together = new CyclicBarrier(3);
            Promise<List<Integer>> mapped = rig.engine
                    .resolve(List.of(1, 2, 3))
                    .flatMap(items ->
                            Promises.map(Promises.values(items), item -> together.await(30, TimeUnit.SECONDS)));
            assertThat(mapped.await()).containsExactlyInAnyOrder(0, 1, 2);
        }
    }

    @Test
    void anExecutorsThreadGetsBackAnInterruptThatWasKeptFromLaterHandlers() {
        try (Rig rig = new Rig(Scheduler.of(Runnable::run))) {
            Promise<Integer> end = rig.engine
                    .resolve(1)
                    .tap(one -> Thread.currentThread().interrupt())
                    .tap(one -> seen.add(Thread.interrupted()));

            assertThat(Thread.interrupted()).isTrue();
            assertThat(valueIn(end)).isOne();
            assertThat(seen).containsExactly(false);
        }
    }
}

package io.promisewatch;

import static io.promisewatch.support.Eventually.eventually;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of Promises/A+ that Java can express, on the schedulers with several threads, under contention. */
@ParameterizedClass
@ValueSource(strings = {"pool", "event-loop", "executor"})
class SchedulerRulesTest {
    private static final int THREADS = 4;

    @AutoClose("shutdownNow")
    final ExecutorService executor = Executors.newFixedThreadPool(2);

    @AutoClose("shutdownNow")
    final ExecutorService contenders = Executors.newFixedThreadPool(THREADS);

    @AutoClose
    final Rig rig;

    SchedulerRulesTest(String name) {
        Scheduler scheduler = name.equals("pool")
                ? Scheduler.pool(2)
                : name.equals("executor") ? Scheduler.of(executor) : Scheduler.eventLoop();
        rig = new Rig(builder -> builder.traces(TraceMode.SITES), builder -> builder.scheduler(scheduler));
    }

    private void together(IntConsumer work) throws Exception {
        CyclicBarrier start = new CyclicBarrier(THREADS);
        List<Callable<Object>> tasks = IntStream.range(0, THREADS)
                .<Callable<Object>>mapToObj(thread -> () -> {
                    start.await();
                    work.accept(thread);
                    return null;
                })
                .toList();
        for (Future<Object> task : contenders.invokeAll(tasks)) {
            task.get();
        }
    }

    private static List<Deferred<Integer>> deferreds(int count) {
        return Stream.generate(Promise::<Integer>defer).limit(count).toList();
    }

    @Test
    void ofRacingSettlersOneWinsAndEveryHandlerSeesItsOutcomeOnce() throws Exception {
        List<Deferred<Integer>> sources = deferreds(5000);
        AtomicIntegerArray winners = new AtomicIntegerArray(sources.size());
        AtomicIntegerArray calls = new AtomicIntegerArray(sources.size());
        Queue<Promise<Boolean>> checks = new ConcurrentLinkedQueue<>();
        together(thread -> IntStream.range(0, sources.size()).forEach(i -> {
            Deferred<Integer> source = sources.get(i);
            Promise<Integer> seen = source.promise()
                    .then(value -> value, reason -> Integer.valueOf(reason.getMessage()))
                    .ensure(() -> calls.incrementAndGet(i));
            boolean won = switch (thread) {
                case 0 -> source.reject(new IOException("1"));
                case 1 -> source.follow(Promise.resolve(1).then(one -> 2));
                default -> source.resolve(thread + 1);
            };
            winners.addAndGet(i, won ? thread + 1 : 0);
            checks.add(seen.then(value -> {
                eventually(() -> assertThat(winners.get(i)).isPositive());
                return value == winners.get(i);
            }));
        }));
        assertThat(Promises.all(checks).await()).containsOnly(true);
        assertThat(IntStream.range(0, sources.size()).map(calls::get)).containsOnly(THREADS);
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void aHandlerNeverRunsOnTheStackThatAttachesOrSettles() throws Exception {
        ThreadLocal<Boolean> inCall = ThreadLocal.withInitial(() -> false);
        Callable<Promise<List<Boolean>>> probe = () -> {
            inCall.set(true);
            Deferred<Integer> source = Promise.defer();
            Promise<Boolean> before = source.promise().then(value -> inCall.get());
            source.resolve(1);
            Promise<Boolean> after = source.promise().then(value -> inCall.get());
            Promise<Boolean> failed = Promise.<Boolean>reject(new IOException()).otherwise(reason -> inCall.get());
            inCall.set(false);
            return Promises.all(List.of(before, after, failed));
        };
        Queue<Promise<List<Boolean>>> probes = new ConcurrentLinkedQueue<>();
        together(thread -> IntStream.range(0, 500).forEach(i -> {
            probes.add(Promise.flatAttempt(probe));
            probes.add(Promise.resolve(1).flatMap(inHandler -> probe.call()));
        }));
        assertThat(Promises.all(probes).await()).containsOnly(List.of(false, false, false));
    }

    @Test
    void oneThreadsHandlersRunInOrderWithoutOverlapWheneverThePromiseSettles() throws Exception {
        List<Deferred<Integer>> sources = deferreds(3000);
        AtomicInteger position = new AtomicInteger();
        Queue<Promise<Boolean>> checks = new ConcurrentLinkedQueue<>();
        together(thread -> IntStream.range(0, sources.size()).forEach(i -> {
            if (thread == 0) {
                while (position.get() < i) {
                    LockSupport.parkNanos(1);
                }
                sources.get(i).resolve(i);
                return;
            }
            AtomicInteger edges = new AtomicInteger();
            for (int n = 0; n < 6; n++) {
                int expected = 2 * n;
                checks.add(sources.get(i).promise().then(value -> {
                    boolean entered = edges.getAndIncrement() == expected;
                    Thread.onSpinWait();
                    return edges.getAndIncrement() == expected + 1 && entered;
                }));
                position.accumulateAndGet(n == i % 6 ? i : 0, Math::max);
            }
        }));
        assertThat(Promises.all(checks).await()).containsOnly(true);
    }

    @Test
    void chainsThatAdoptEachOtherFromSeveralThreadsAllGetTheValue() throws Exception {
        for (int round = 0; round < 50; round++) {
            List<Deferred<Integer>> links = deferreds(400);
            Queue<Promise<Integer>> seen = new ConcurrentLinkedQueue<>();
            together(thread -> {
                for (int i = thread; i < links.size(); i += THREADS) {
                    links.get(i).follow(i + 1 < links.size() ? links.get(i + 1).promise() : Promise.resolve(7));
                    seen.add(links.get(i / 2 * (i % 2)).promise().then(value -> value));
                }
            });
            links.forEach(link -> seen.add(link.promise()));
            assertThat(Promises.all(seen).await(ofSeconds(30))).containsOnly(7);
        }
    }

    @Test
    void aCycleThatSeveralThreadsCloseTogetherRejects() throws Exception {
        List<Deferred<Integer>> links = deferreds(THREADS * 3000);
        together(thread -> {
            for (int ring = 0; ring < links.size(); ring += THREADS) {
                links.get(ring + thread)
                        .follow(links.get(ring + (thread + 1) % THREADS).promise());
            }
        });
        assertThat(Promises.none(links.stream().map(Deferred::promise).toList()).await(ofSeconds(30)))
                .hasSameSizeAs(links);
    }

    @Test
    void awaitInsideHandlersNeverDeadlocks() throws Exception {
        List<Promise<Integer>> nested =
                IntStream.range(0, 8).mapToObj(i -> nest(4)).toList();
        assertThat(Promises.all(nested).await(ofSeconds(60))).containsOnly(4);
    }

    private static Promise<Integer> nest(int depth) {
        return Promise.resolve(depth)
                .then(left -> left == 0
                        ? 0
                        : 1
                                + (left % 2 == 0
                                        ? nest(left - 1).await()
                                        : nest(left - 1).toCompletableFuture().join()));
    }

    @Test
    void aHandlerMayAwaitALaterHandlerOfTheSamePromise() throws Exception {
        for (boolean settled : List.of(false, true)) {
            Deferred<Integer> source = Promise.defer();
            Deferred<Integer> later = Promise.defer();
            Promise<Integer> promise = settled ? Promise.resolve(1) : source.promise();
            Promise<Integer> first = promise.then(value -> later.promise().await());
            promise.then(later::resolve);
            source.resolve(1);
            assertThat(first.await(ofSeconds(30))).isOne();
        }
    }

    @Test
    void endlessLoopsStarveNoOtherChain() throws Exception {
        AtomicBoolean stop = new AtomicBoolean();
        List<Promise<Boolean>> loops =
                Stream.generate(() -> spin(stop)).limit(4).toList();
        Promise.resolve(true).then(stop::getAndSet);
        assertThat(Promises.all(loops).await(ofSeconds(60))).containsOnly(true);
    }

    private static Promise<Boolean> spin(AtomicBoolean stop) {
        return Promise.resolve(1).flatMap(one -> stop.get() ? Promise.resolve(true) : spin(stop));
    }
}

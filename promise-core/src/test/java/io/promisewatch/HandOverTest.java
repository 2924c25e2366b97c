package io.promisewatch;

import static io.promisewatch.support.Eventually.eventually;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On a scheduler with several threads, a handler holds up only the same thread's later handlers on the same promise. */
@ParameterizedClass
@CsvSource({"pool, SITES", "pool, FULL", "executor, SITES"})
class HandOverTest {
    private static final Duration PATIENCE = ofSeconds(30);

    @AutoClose("shutdownNow")
    final ExecutorService executor = Executors.newCachedThreadPool();

    @AutoClose
    final Rig rig;

    final List<String> seen = new CopyOnWriteArrayList<>();
    final CountDownLatch latch = new CountDownLatch(1);

    /** Steps with cached sites take a chain's fast path, and steps with whole stacks do not. */
    HandOverTest(String scheduler, TraceMode traces) {
        rig = new Rig(
                builder -> builder.traces(traces),
                builder -> builder.scheduler(scheduler.equals("pool") ? Scheduler.pool() : Scheduler.of(executor)));
    }

    private static <T> T onAnotherThread(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> new Thread(task).start())
                .join();
    }

    @Test
    void handlersMayWaitForANestedOneThroughAnotherLibrary() throws Exception {
        List<Promise<Integer>> chains = IntStream.range(0, 8)
                .mapToObj(i -> Promise.resolve(i).then(same -> {
                    CompletableFuture<Integer> nested =
                            Promise.resolve(1).then(one -> one + 1).toCompletableFuture();
                    CompletableFuture.allOf(nested).join();
                    return nested.getNow(0);
                }))
                .toList();

        assertThat(Promises.all(chains).await(PATIENCE)).containsOnly(2);
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void aHandlerMaySpinUntilANestedOneHasRun() throws Exception {
        Promise<Integer> spinner = Promise.resolve(1).tap(one -> {
            Promise.resolve(2).tap(two -> latch.countDown());
            while (latch.getCount() > 0) {
                Thread.onSpinWait();
            }
        });

        assertThat(spinner.await(PATIENCE)).isOne();
    }

    @Test
    void aLaterStepMayWaitForWhatAnEarlierOneAttached() throws Exception {
        Deferred<Integer> source = Promise.defer();
        Promise<Integer> end = source.promise()
                .consume(one ->
                        Promise.resolve(2).consume(two -> latch.countDown()).done())
                .then(nothing -> {
                    latch.await();
                    return 3;
                });
        source.resolve(1);

        assertThat(end.await(PATIENCE)).isEqualTo(3);
    }

    @Test
    void aSiblingsChainIsNotHeldUpByAHandlerThatBlocks() throws Exception {
        Deferred<Integer> source = Promise.defer();
        source.promise().then(one -> one).tap(one -> latch.countDown());
        Promise<Integer> second = source.promise().tap(one -> latch.await());
        source.resolve(1);

        assertThat(second.await(PATIENCE)).isOne();
    }

    @Test
    void aLateHandlerIsNotHeldUpByAStepThatBlocksBehindTheEarlierOne() throws Exception {
        Deferred<Integer> source = Promise.defer();
        Semaphore gate = new Semaphore(0);
        Promise<Integer> end = source.promise().tap(one -> gate.acquire()).tap(one -> latch.await());
        source.resolve(1);
        eventually(() -> assertThat(gate.hasQueuedThreads()).isTrue());

        source.promise().tap(one -> latch.countDown());
        gate.release();

        assertThat(end.await(PATIENCE)).isOne();
    }

    /** Blocks until a nested handler has been handed over, and with it all else that may be. */
    private static void blockThroughAHandOver() throws InterruptedException {
        CountDownLatch handedOver = new CountDownLatch(1);
        Promise.resolve(1).tap(one -> handedOver.countDown());
        handedOver.await();
    }

    private void slowly(String name) throws InterruptedException {
        seen.add(name + " begins");
        blockThroughAHandOver();
        blockThroughAHandOver();
        seen.add(name + " ends");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pending", "settled", "late", "nested", "handed over"})
    void oneThreadsHandlersKeepTheirOrderThoughTheFirstBlocks(String how) throws Exception {
        Deferred<Integer> source = Promise.defer();
        Runnable settle = () -> source.resolve(1);
        Callable<Promise<Integer>> attach = () -> {
            source.promise().tap(one -> slowly("first"));
            if (how.equals("late")) {
                settle.run();
            } else if (how.equals("handed over")) {
                blockThroughAHandOver();
            }
            return source.promise().tap(one -> seen.add("second"));
        };
        if (!how.equals("pending") && !how.equals("late")) {
            settle.run();
        }

        Promise<Integer> second = how.equals("nested") || how.equals("handed over")
                ? Promise.resolve(0).flatMap(zero -> attach.call())
                : attach.call();
        settle.run();

        second.await(PATIENCE);
        assertThat(seen).containsExactly("first begins", "first ends", "second");
    }

    @Test
    void whatAHandlerAttachesBeforeAndAfterItAwaitsKeepsItsOrder() throws Exception {
        Promise<Integer> shared = Promise.resolve(1);
        Deferred<Void> begun = Promise.defer();
        Promise<Integer> second = Promise.resolve(0).flatMap(zero -> {
            shared.tap(one -> {
                begun.resolve(null);
                latch.await();
                seen.add("first");
            });
            begun.promise().await();
            Promise<Integer> later = shared.tap(one -> seen.add("second"));
            // Runs behind the later handler, unless that is kept back.
            Promise.resolve(2).tap(two -> latch.countDown());
            return later;
        });

        second.await(PATIENCE);
        assertThat(seen).containsExactly("first", "second");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void asyncMethodsOnOnePromiseRunSideBySide(boolean settled) throws Exception {
        Deferred<Integer> source = Promise.defer();
        Promise<Integer> promise = settled ? Promise.resolve(1) : source.promise();
        CyclicBarrier together = new CyclicBarrier(4);

        List<Promise<Integer>> steps = Stream.generate(() -> promise.thenApplyAsync(
                        one -> Promise.attempt(together::await).awaitUnchecked()))
                .limit(4)
                .toList();
        source.resolve(1);

        assertThat(Promises.all(steps).await(PATIENCE)).containsExactlyInAnyOrder(0, 1, 2, 3);
    }

    @Test
    void fourThreadsHandlersOnAPendingPromiseRunSideBySideAndEachThreadsInOrder() throws Exception {
        Deferred<Integer> source = Promise.defer();
        CyclicBarrier together = new CyclicBarrier(4);
        List<Promise<Boolean>> inOrder = Stream.generate(() -> onAnotherThread(() -> {
                    AtomicBoolean firstEnded = new AtomicBoolean();
                    source.promise().tap(one -> firstEnded.set(together.await() >= 0));
                    return source.promise().then(one -> firstEnded.get());
                }))
                .limit(4)
                .toList();
        source.resolve(1);

        assertThat(Promises.all(inOrder).await(PATIENCE)).containsOnly(true);
    }

    @Test
    void aLateHandlerWaitsForItsOwnThreadsGroupAndForNoOther() throws Exception {
        Deferred<Integer> source = Promise.defer();
        Promise<Integer> others = onAnotherThread(() -> source.promise().tap(one -> latch.await()));
        source.promise().tap(one -> slowly("first"));
        source.resolve(1);

        source.promise().tap(one -> seen.add("second")).await(PATIENCE);

        assertThat(seen).containsExactly("first begins", "first ends", "second");
        latch.countDown();
        others.await(PATIENCE);
    }

    @Test
    void anInterruptStaysWithTheHandlerThatSetIt() throws Exception {
        Deferred<Integer> source = Promise.defer();
        Promise<Boolean> own = source.promise().then(one -> {
            Thread.currentThread().interrupt();
            return Thread.currentThread().isInterrupted();
        });
        Promise<Boolean> sibling =
                source.promise().then(one -> Thread.currentThread().isInterrupted());
        Promise<Boolean> next = sibling.tap(flag -> Thread.currentThread().interrupt())
                .then(flag -> Thread.currentThread().isInterrupted());
        source.resolve(1);

        assertThat(Promises.all(own, sibling, next).await(PATIENCE)).containsExactly(true, false, false);
    }

    @Test
    void aFailureThatIsHandedOverIsNoAlarmOnItsWayAndIsOneAfterwards() throws Exception {
        Semaphore gate = new Semaphore(0);
        Promise<Integer> outer = Promise.resolve(1).tap(one -> {
            Promise<Object> failed = rig.keep(Promise.reject(new IOException("down")));
            failed.ensure(gate::acquire);
            blockThroughAHandOver();
            failed.ensure(latch::countDown);
        });
        outer.await(PATIENCE);

        assertThat(rig.afterGrace()).isEmpty();
        gate.release();
        latch.await();
        eventually(() -> assertThat(rig.after(Duration.ZERO))
                .extracting(Incident::message)
                .containsExactly("down"));
    }
}

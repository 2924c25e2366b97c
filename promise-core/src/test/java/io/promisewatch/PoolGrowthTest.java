package io.promisewatch;

import static io.promisewatch.support.Eventually.eventually;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledForJreRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The default pool under handlers that block. Each test would hang, not merely be slow, if the pool did not grow. */
class PoolGrowthTest {
    private static final Duration PATIENCE = ofSeconds(30);

    final CountDownLatch release = new CountDownLatch(1);
    final Set<Thread> blocked = ConcurrentHashMap.newKeySet();

    @AfterEach
    void letGo() {
        release.countDown();
    }

    private void block() throws InterruptedException {
        blocked.add(Thread.currentThread());
        release.await();
    }

    private static <T> Promise<List<T>> times(int count, IntFunction<Promise<T>> chain) {
        return Promises.all(IntStream.range(0, count).mapToObj(chain).toList());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHundredChainsThatBlockAreAllInFlightAtOnce(boolean behindAsync) throws Exception {
        try (Rig rig = new Rig(Scheduler.pool())) {
            CyclicBarrier together = new CyclicBarrier(100);

            var chains = times(
                    100,
                    i -> (behindAsync ? Promise.async(() -> i) : rig.engine.resolve(i)).then(same -> together.await()));

            assertThat(chains.await(PATIENCE)).hasSize(100).doesNotHaveDuplicates();
        }
    }

    @Test
    void aHandlerThatReadsASocketCountsAsBlocked() throws Exception {
        try (Rig rig = new Rig(Scheduler.pool(1, 8));
                ServerSocket server = new ServerSocket(0, 8, InetAddress.getLoopbackAddress())) {
            server.setSoTimeout((int) PATIENCE.toMillis());
            var reads = times(
                    6,
                    i -> rig.engine.resolve(i).then(same -> {
                        try (Socket socket = new Socket(server.getInetAddress(), server.getLocalPort())) {
                            return socket.getInputStream().read();
                        }
                    }));

            List<Socket> accepted = new ArrayList<>();
            while (accepted.size() < 6) {
                accepted.add(server.accept());
            }
            for (Socket socket : accepted) {
                socket.close();
            }

            assertThat(reads.await(PATIENCE)).containsOnly(-1);
        }
    }

    @Test
    void aHandlerThatComputesIsNotReplaced() throws Exception {
        try (Rig rig = new Rig(Scheduler.pool(1, 8))) {
            AtomicInteger begun = new AtomicInteger();
            var spinners = times(
                    3,
                    i -> rig.engine.resolve(i).tap(same -> {
                        begun.incrementAndGet();
                        while (release.getCount() > 0) {
                            Thread.onSpinWait();
                        }
                    }));

            Awaitility.await().during(ofMillis(300)).until(() -> begun.get() == 1);

            release.countDown();
            assertThat(spinners.await(PATIENCE)).hasSize(3);
        }
    }

    @Test
    void itGrowsToItsLimitAndNoFurtherAndShrinksAgain() throws Exception {
        try (Rig rig = new Rig(Scheduler.pool(2, 6))) {
            for (int round = 0; round < 2; round++) {
                Semaphore gate = new Semaphore(0);
                var chains = times(
                        10,
                        i -> rig.engine.resolve(i).tap(same -> {
                            blocked.add(Thread.currentThread());
                            gate.acquire();
                        }));

                Awaitility.await().during(ofMillis(200)).until(() -> gate.getQueueLength() == 6);
                assertThat(rig.engine.queued()).isEqualTo(4);
                gate.release(10);
                chains.await(PATIENCE);
            }

            eventually(() -> assertThat(blocked).noneMatch(Thread::isAlive));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 256})
    void anUnrelatedTimeoutAnswersWhileHandlersBlockEvenAtTheLimit(int limit) throws Exception {
        try (Rig rig = new Rig(
                builder -> {},
                builder -> builder.scheduler(Scheduler.pool(2, limit)).clock(EngineClock.system()))) {
            times(100, i -> rig.engine.resolve(i).tap(same -> block()));

            Promise<Object> answer =
                    Promise.defer().promise().timeout(ofMillis(20)).orElse("fallback");

            assertThat(answer.await(PATIENCE)).isEqualTo("fallback");
        }
    }

    @Test
    void moreHandlersThanTheLimitMayEachWaitForANestedOne() throws Exception {
        try (Rig rig = new Rig(Scheduler.pool(2, 4))) {
            var chains = times(
                    20,
                    i -> rig.engine.resolve(i).then(same -> {
                        CountDownLatch nested = new CountDownLatch(1);
                        Promise.resolve(1).tap(one -> nested.countDown());
                        nested.await();
                        return same;
                    }));

            assertThat(chains.await(PATIENCE)).hasSize(20);
        }
    }

    @Test
    void aHandlerThatWasReplacedIsStillReportedAsBlocked() throws Exception {
        try (Rig rig = new Rig(Scheduler.pool(1, 2))) {
            Promise.resolve(1).tap(one -> block()); // attached
            Promise.resolve(2).then(two -> two).await(PATIENCE);

            assertThat(rig.after(ofSeconds(2))).singleElement().satisfies(incident -> {
                assertThat(incident.kind()).isEqualTo(IncidentKind.BLOCKED);
                assertThat(Lines.steps(incident)).containsExactly("attached");
            });
            release.countDown();
        }
    }

    @Test
    @DisabledForJreRange(minVersion = 21, maxVersion = 23, disabledReason = "chains leave virtual threads that can pin")
    void aChainGoesOnOnItsAsyncTasksThreadAndIsWatchedThere() throws Exception {
        try (Rig rig = new Rig(Scheduler.pool())) {
            Semaphore attached = new Semaphore(0);
            Promise<Thread> task = Promise.async(() -> {
                attached.acquire();
                Thread.currentThread().interrupt();
                return Thread.currentThread();
            });
            Promise<Thread> end = task.tap(thread -> block()).then(thread -> Thread.currentThread());
            attached.release();
            eventually(() -> assertThat(blocked).containsExactly(task.await()));

            assertThat(rig.after(ofSeconds(2))).extracting(Incident::kind).containsExactly(IncidentKind.BLOCKED);
            release.countDown();
            assertThat(end.await(PATIENCE)).isSameAs(task.await());
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aChainLeavesTheTasksThreadIfThePoolIsFixedOrTheThreadIsTheApplications(boolean fixed) throws Exception {
        ExecutorService own = Executors.newSingleThreadExecutor();
        try (Rig rig = new Rig(fixed ? Scheduler.pool(2) : Scheduler.pool())) {
            Callable<Boolean> task = () -> release.await(1, TimeUnit.MINUTES);
            Promise<String> thread = (fixed ? rig.engine.async(task) : Promise.async(task, own))
                    .then(done -> Thread.currentThread().getName());
            release.countDown();

            assertThat(thread.await(PATIENCE)).startsWith("promisewatch-pool");
        } finally {
            own.shutdownNow();
        }
    }

    @Test
    void aBacklogThatLastsIsLoggedOnceAMinuteWithItsSites() {
        try (Rig rig = new Rig(
                builder -> builder.blockedAfter(ofHours(1000)), builder -> builder.scheduler(Scheduler.pool(2, 4)))) {
            int line = new Throwable().getStackTrace()[0].getLineNumber() + 1;
            times(7, i -> Promise.resolve(i).tap(same -> block()));
            eventually(() -> assertThat(blocked).hasSize(4));
            rig.clock.advance(ofSeconds(4));
            Awaitility.await()
                    .during(ofMillis(200))
                    .until(() -> rig.log.records().isEmpty());

            rig.clock.advance(ofSeconds(2));
            eventually(() -> assertThat(rig.log.records())
                    .singleElement()
                    .asString()
                    .startsWith("WARNING Scheduler backlog for 6 s, with 3 queued.")
                    .contains("(PoolGrowthTest.java:" + line + ") (100%)"));

            rig.clock.advance(ofSeconds(59));
            Awaitility.await()
                    .during(ofMillis(200))
                    .until(() -> rig.log.records().size() == 1);
            rig.clock.advance(ofSeconds(1));
            eventually(() -> assertThat(rig.log.records()).hasSize(2));
            release.countDown();
        }
    }

    @ParameterizedTest
    @CsvSource({"8, , 8, 256", "300, , 300, 300", "2, 3, 2, 3", ", 1, 1, 1"})
    void theSizeAndTheLimitAreSettings(String size, String limit, int threads, int maxThreads) {
        Scheduler scheduler = withSettings(size, limit).scheduler;

        assertThat(List.of(scheduler.threads, scheduler.maxThreads)).containsExactly(threads, maxThreads);
    }

    @Test
    void aBadSizeOrLimitSaysWhatIsAllowed() {
        assertThatThrownBy(() -> withSettings("0", null))
                .hasMessage("Invalid value '0' for promisewatch.pool.size: must be a whole number from 1 to 10000");
        assertThatThrownBy(() -> withSettings("8", "4"))
                .hasMessage("Invalid value '4' for promisewatch.pool.max-size: must be a whole number from 8 to 10000");
    }

    private static EngineBuilder withSettings(String size, String limit) {
        return Engine.builder().settings(name -> switch (name) {
            case "promisewatch.pool.size" -> size;
            case "promisewatch.pool.max-size" -> limit;
            default -> null;
        });
    }
}

package example;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Deferred;
import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.test.PromiseWatchExtension;
import io.promisewatch.test.UnhandledRejections;
import io.promisewatch.test.VirtualTime;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/** Tests as users write them, many of which must fail. {@link ExtensionTest} runs them. */
@SuppressWarnings("ClassCanBeStatic")
final class Samples {
    private Samples() {}

    @SuppressWarnings("DoNotCallSuggester")
    private static String charge() {
        throw new IllegalStateException("card declined");
    }

    private static void onAnotherThread(Runnable action) {
        CompletableFuture.runAsync(action, task -> new Thread(task).start()).join();
    }

    @ExtendWith(PromiseWatchExtension.class)
    static class Plain {
        private final Deferred<String> madeEarly = Promise.defer();

        @Test
        void dropsAChain() {
            Promise.resolve(1).then(n -> n + 1).then(n -> charge());
        }

        @Test
        void dropsSlowWork() {
            Promise.async(() -> {
                LockSupport.parkNanos(50_000_000);
                return charge();
            });
        }

        @Test
        void dropsWorkThatJoinsAFuture() {
            Promise.async(() -> {
                new CompletableFuture<>()
                        .completeOnTimeout("", 200, TimeUnit.MILLISECONDS)
                        .join();
                return charge();
            });
        }

        @Test
        void expectsAStorm(UnhandledRejections rejections) {
            rejections.expect(IllegalStateException.class, "declined");
            IntStream.range(0, 5_000).forEach(i -> Promise.attempt(Samples::charge));
        }

        @Test
        void dropsOnAnotherThread() {
            onAnotherThread(() -> Promise.attempt(Samples::charge));
        }

        @Test
        void dropsAFieldsPromise() {
            madeEarly.reject(new IOException("early"));
        }

        @Test
        void neverKeepsItsWord() {
            Promise.reject(new IOException("later")).handleLater();
        }

        @Test
        void dropsMany() {
            IntStream.range(0, 25).forEach(i -> Promise.attempt(Samples::charge));
        }

        @Test
        void handlesAfterTheGracePeriod(VirtualTime time) {
            Promise<String> failed = Promise.attempt(Samples::charge);
            time.advance(ofMinutes(1));
            assertThat(time.engine()
                            .monitor()
                            .totals()
                            .incidents(IncidentKind.UNHANDLED)
                            .open())
                    .isOne();
            failed.orElse("");
        }

        @Test
        void leavesWhatIsNoAlarm() {
            Promises.race(List.of(Promise.resolve(""), Promise.attempt(Samples::charge)));
            Promise.reject(new CancellationException());
            Promise.defer().promise().timeout(ofHours(1));
        }

        @Test
        void expectsOne(UnhandledRejections rejections) {
            rejections.expect(IOException.class, "missing");
            Promise.reject(new FileNotFoundException("a missing file"));
        }

        @Test
        void expectsAnother(UnhandledRejections rejections) {
            rejections.expect(IllegalStateException.class, "expired");
            Promise.attempt(Samples::charge);
        }

        @TestFactory
        DynamicTest dropsInADynamicTest() {
            return DynamicTest.dynamicTest("dynamic", () -> Promise.attempt(Samples::charge));
        }
    }

    @ExtendWith(PromiseWatchExtension.class)
    static class Lifecycle {
        @AfterEach
        void drop() {
            Promise.attempt(Samples::charge);
        }

        @Nested
        class Inner {
            @Test
            void isInnocentItself() {}
        }
    }

    @ExtendWith(PromiseWatchExtension.class)
    static class TooEarly {
        TooEarly(VirtualTime time) {}

        @Test
        void neverRuns() {}
    }

    /** Engines that are installed as an application context installs its own. */
    @ExtendWith(PromiseWatchExtension.class)
    static class Contexts {
        private static final List<Engine> OPEN = new ArrayList<>();

        private static Engine open() {
            Engine engine = Engine.builder()
                    .monitor(Monitor.builder().logPerMinute(0).build())
                    .build();
            engine.install();
            OPEN.add(engine);
            return engine;
        }

        @BeforeAll
        static void openTwo() {
            open();
            open().reject(new IOException("before any test"));
        }

        @AfterAll
        static void closeAll() {
            for (Engine engine : OPEN) {
                engine.close();
                engine.monitor().close();
            }
            OPEN.clear();
        }

        @Test
        void dropsInTheLatest() {
            OPEN.get(OPEN.size() - 1).attempt(Samples::charge);
        }

        @Test
        void dropsInOneThatStartsMeanwhile() {
            open();
            onAnotherThread(() -> Promise.attempt(Samples::charge));
        }

        @Test
        void dropsInAnOlderOne(UnhandledRejections rejections) {
            rejections.watch(OPEN.get(0).monitor());
            OPEN.get(0).attempt(Samples::charge);
        }

        @Test
        void dropsNothing() {}
    }

    @ExtendWith(PromiseWatchExtension.class)
    static class Parallel {
        private static final CyclicBarrier TOGETHER = new CyclicBarrier(4);

        private static void together(Runnable action) throws Exception {
            TOGETHER.await(30, TimeUnit.SECONDS);
            action.run();
            TOGETHER.await(30, TimeUnit.SECONDS);
        }

        @Test
        void dropsAChain() throws Exception {
            together(() -> Promise.resolve(1).then(n -> charge()));
        }

        @Test
        void dropsOnAnotherThread() throws Exception {
            together(() -> onAnotherThread(() -> Promise.reject(new IOException("elsewhere"))));
        }

        @Test
        void dropsNothing() throws Exception {
            together(() -> {});
        }

        @Test
        @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
        void hasItsOwnTimeOnAThreadOfItsOwn(VirtualTime time) throws Exception {
            together(() -> assertThat(Engine.current()).isSameAs(time.engine()));
        }
    }

    @Isolated
    @ExtendWith(PromiseWatchExtension.class)
    static class Alone {
        @Test
        void hasTheDefaultMonitor() {
            assertThat(Monitor.getDefault()).isSameAs(Engine.current().monitor());
        }
    }

    @ExtendWith(PromiseWatchExtension.class)
    static class DropsInAField {
        final Promise<String> early = Promise.attempt(Samples::charge);

        @Test
        void isInnocentItself() {}
    }

    static class ConcurrentRuns {
        @RegisterExtension
        @Order(2)
        static final PromiseWatchExtension WATCH = new PromiseWatchExtension();

        private static final CountDownLatch DROPPED = new CountDownLatch(1);
        private static final CountDownLatch LATER_BEGUN = new CountDownLatch(1);
        private static final AtomicInteger RUNS = new AtomicInteger();

        /** Holds the second run back until the first has dropped its rejection. */
        @RegisterExtension
        @Order(1)
        static final BeforeEachCallback IN_TURN = context -> {
            if (RUNS.getAndIncrement() > 0) {
                DROPPED.await(30, TimeUnit.SECONDS);
            }
        };

        @RepeatedTest(2)
        void dropsInTheEarlierRun() throws InterruptedException {
            if (DROPPED.getCount() > 0) {
                onAnotherThread(() -> Promise.reject(new IOException("in the earlier run")));
                DROPPED.countDown();
                LATER_BEGUN.await(30, TimeUnit.SECONDS);
            } else {
                LATER_BEGUN.countDown();
                LockSupport.parkNanos(100_000_000);
            }
        }
    }

    static class NotAnnotated {
        @Test
        void dropsAChain() {
            Promise.attempt(Samples::charge);
        }

        @Test
        void aborts() {
            Promise.attempt(Samples::charge);
            Assumptions.abort("not here");
        }
    }
}

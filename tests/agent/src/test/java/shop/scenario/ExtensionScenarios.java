package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.promisewatch.test.PromiseWatchExtension;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** With promise-test, a future's failure fails the test that dropped it, and no other. */
class ExtensionScenarios {

    @Test
    void onlyTheTestsThatDropAFailureFail() {
        TestExecutionSummary summary = Scenarios.run(List.of(UsersTests.class.getName()));

        assertThat(summary.getFailures())
                .allSatisfy(failure -> assertThat(failure.getException())
                        .hasMessageContaining("dropped at " + UsersTests.class.getName() + ".drops"))
                .extracting(failure -> failure.getTestIdentifier().getDisplayName())
                .containsExactly("dropsAFuture()", "dropsALateStep()", "dropsALateTask()");
        assertThat(summary.getTestsSucceededCount()).isEqualTo(4);
        assertThat(summary.getTestsAbortedCount()).isOne();
    }

    @ExtendWith(PromiseWatchExtension.class)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class UsersTests {
        private static final Semaphore OUTLIVING = new Semaphore(0);
        private static final CountDownLatch FAILED = new CountDownLatch(1);

        private static String failSoon() {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
            return Watched.fail("late");
        }

        @Test
        void aborts() {
            Watched.failed("before the assumption");
            assumeTrue(false);
        }

        @Test
        void assertsOnTheStateAndLeavesAStubUnused() {
            assertThat(Watched.failed("checked").isCompletedExceptionally()).isTrue();
            assertThat(List.of(CompletableFuture.failedFuture(new IllegalStateException("stub"))))
                    .hasSize(1);
        }

        @Test
        void dropsAFuture() {
            Watched.failed("dropped");
        }

        @Test
        void dropsALateStep() {
            CompletableFuture.supplyAsync(() -> "value").thenApplyAsync(value -> failSoon());
        }

        @Test
        void dropsALateTask() {
            ExecutorService pool = Executors.newSingleThreadExecutor();
            pool.submit(UsersTests::failSoon);
            pool.shutdown();
        }

        @Test
        void handles() {
            Watched.failed("handled").exceptionally(thrown -> null);
        }

        @Test
        void leavesWorkThatOutlivesIt() {
            CompletableFuture.runAsync(OUTLIVING::acquireUninterruptibly)
                    .thenRun(() -> Watched.fail("after its test"))
                    .whenComplete((value, thrown) -> FAILED.countDown())
                    .thenRun(() -> {});
        }

        @Test
        void runsWhileThatWorkFails() throws InterruptedException {
            OUTLIVING.release();
            assertThat(FAILED.await(20, TimeUnit.SECONDS)).isTrue();
        }
    }
}

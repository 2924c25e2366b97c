package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.internal.intake.MonitorIntake;
import io.promisewatch.monitor.internal.intake.WorkInFlight;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What the test kit waits for when a test has ended. */
@Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AwaitedWorkScenarios extends WithPools {
    private WorkInFlight work;

    @BeforeEach
    void follow() {
        work = ((MonitorIntake) monitor).followWork();
    }

    private void awaitRest() {
        work.awaitRest(System.nanoTime() + TimeUnit.HOURS.toNanos(1));
    }

    @Test
    void notATaskThatShutdownNowHasTakenOutOfItsQueue() {
        ExecutorService pool = pool(1);
        pool.execute(gate::acquireUninterruptibly);
        Future<String> taken = pool.submit(() -> "never");
        assertThat(pool.shutdownNow()).hasSize(1);

        awaitRest();

        assertThat(taken).isNotDone();
    }

    @Test
    void notATaskThatAnExecutorOfTheTestsOnlyCollects() {
        List<Runnable> collected = new ArrayList<>();
        Future<String> step =
                CompletableFuture.supplyAsync(() -> "never", collected::add).thenApply(String::strip);

        awaitRest();

        assertThat(step).isNotDone();
    }

    @Test
    void aTaskThatIsQueuedBehindWorkWhichIsNotWatched() {
        ExecutorService pool = pool(1);
        pool.execute(() -> {
            long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(600);
            while (end - System.nanoTime() > 0) {
                LockSupport.parkNanos(end - System.nanoTime());
            }
        });
        Future<String> queued = CompletableFuture.supplyAsync(() -> "late", pool);

        awaitRest();

        assertThat(queued).isDone();
    }
}

package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.ledger.Library;
import org.junit.jupiter.api.Test;

/** A pool that has more work than it can take hides nothing else. */
class BacklogScenarios extends WithPools {
    private String hangAndFail() {
        gate.acquireUninterruptibly();
        throw boom;
    }

    @Test
    void aLineThatFillsTheMonitorLeavesOtherLinesTheirReports() {
        ExecutorService full = pool(1);
        full.execute(gate::acquireUninterruptibly);
        while (monitor.totals().dropped().watches() == 0) {
            for (int i = 0; i < 10_000; i++) {
                full.submit(() -> {});
            }
            monitor.check();
        }
        ExecutorService other = pool(2);
        other.submit(this::hangAndFail);
        Future<?> awaited = other.submit(() -> gate.acquireUninterruptibly());
        monitor.check();
        blockedIn(awaited::get);
        advance(STUCK_AFTER);
        full.shutdownNow();
        gate.release(3);
        drain();

        assertThat(reports()).containsExactlyInAnyOrder("stuck, handled", "unhandled boom");
    }

    @Test
    void aTaskThatThePoolShedsHidesNoLaterTaskOfTheSameInvokeAll() throws InterruptedException {
        List<Runnable> refused = new ArrayList<>();
        ExecutorService shedding = closing(new ThreadPoolExecutor(
                1, 1, 0, TimeUnit.DAYS, new SynchronousQueue<>(), work -> null, (task, pool) -> {
                    refused.add(task);
                    if (refused.size() == 1) {
                        ((Future<?>) task).cancel(false);
                    } else {
                        // It fails when invokeAll has begun to wait for it.
                        Thread caller = Thread.currentThread();
                        pool(1).execute(() -> {
                            soon().until(() -> caller.getState() == Thread.State.WAITING);
                            task.run();
                        });
                    }
                }));

        shedding.invokeAll(List.<Callable<String>>of(() -> "shed", () -> fail("second")));

        assertThat(reports()).containsExactly("unhandled second");
    }

    @Test
    void anInvokeAllThatThrowsAtOnceClaimsNoLaterTaskOfALibrary() {
        ExecutorService pool = pool(1);
        assertThatNullPointerException().isThrownBy(() -> pool.invokeAll(null));

        Library.submit(pool, gate::acquireUninterruptibly);

        assertThat(monitor.totals().pending()).isZero();
    }
}

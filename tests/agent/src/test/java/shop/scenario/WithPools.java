package shop.scenario;

import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.AfterEach;

/** Gives a scenario executors that are shut down after it. */
abstract class WithPools extends Watched {
    private final List<ExecutorService> pools = new ArrayList<>();

    /** Holds the tasks that are meant to hang, until the scenario is over. */
    final Semaphore gate = new Semaphore(0);

    <E extends ExecutorService> E closing(E pool) {
        pools.add(pool);
        return pool;
    }

    ThreadPoolExecutor pool(int threads) {
        return closing((ThreadPoolExecutor) Executors.newFixedThreadPool(threads));
    }

    /** Lets the pools finish their tasks. */
    void drain() {
        pools.forEach(ExecutorService::shutdown);
        soon().until(() -> pools.stream().allMatch(ExecutorService::isTerminated));
    }

    @AfterEach
    void stopPools() {
        gate.release(100);
        pools.forEach(ExecutorService::shutdownNow);
        drain();
    }

    /** Runs the call on a thread of its own, and returns when that is blocked. */
    static Thread blockedIn(Callable<?> call) {
        Thread thread = new Thread(() -> {
            Throwable unused = catchThrowable(call::call);
        });
        thread.setDaemon(true);
        thread.start();
        soon().until(() -> thread.getState() == Thread.State.WAITING);
        return thread;
    }
}

package shop.retention;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.test.PromiseWatchExtension;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs the named methods of a user's test, which keeps very many finished futures. The kit attaches the agent itself. */
public final class UnderTheTestKit {
    private static final int FUTURES = 300_000;

    private UnderTheTestKit() {}

    public static void main(String[] methods) {
        for (String method : methods) {
            TestExecutionSummary summary = run(method);
            Results.print(method, summary.getTestsSucceededCount() == 1, "failed with " + failures(summary));
        }
        List<String> planted = failures(run("drops"));
        System.out.println(String.join("\n", planted));
        System.exit(0);
    }

    private static List<String> failures(TestExecutionSummary summary) {
        return summary.getFailures().stream()
                .map(failure -> failure.getException().toString())
                .toList();
    }

    private static TestExecutionSummary run(String method) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(DiscoverySelectors.selectMethod(UsersTests.class, method))
                                .build(),
                        listener);
        return listener.getSummary();
    }

    @ExtendWith(PromiseWatchExtension.class)
    static class UsersTests {
        @Test
        void keepsFinishedTasks() throws Exception {
            keep(pool -> pool.submit(() -> 1));
        }

        @Test
        void keepsFinishedSuppliers() throws Exception {
            keep(pool -> supplyAsync(() -> 1, pool));
        }

        @Test
        void drops() {
            failedFuture(new IllegalStateException("watched")); // planted
        }

        private static void keep(Function<ExecutorService, Future<Integer>> start) throws Exception {
            ExecutorService pool = Executors.newFixedThreadPool(1);
            List<Future<Integer>> kept = new ArrayList<>();
            while (kept.size() < FUTURES) {
                Future<Integer> future = start.apply(pool);
                kept.add(future);
                // Few are pending at a time, and most are never read.
                if (kept.size() % 1_000 == 0) {
                    future.get();
                }
            }
            pool.shutdown();
            assertThat(kept.stream().allMatch(Future::isDone)).isTrue();
        }
    }
}

package shop.cases.tasks;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The only thread of a pool joins a step that is queued behind it. */
public class StepStarved {
    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(1);
        pool.execute(
                () -> completedFuture("row").thenApplyAsync(String::trim, pool).join()); // stuck
    }
}

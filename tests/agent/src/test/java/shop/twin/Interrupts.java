package shop.twin;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.CompletableFuture.runAsync;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static shop.twin.Observations.outcome;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** No call sets or clears the interrupt flag, other than as the JDK does. */
final class Interrupts implements Topic {
    @Override
    public void observe(Observations seen) {
        Thread.currentThread().interrupt();
        Refused.future(); // planted
        seen.value("a dropped failure", Thread::interrupted);

        both(
                seen,
                "a chain",
                () -> completedFuture(1)
                        .thenCompose(CompletableFuture::completedFuture)
                        .join());
        both(
                seen,
                "inside a handler",
                () -> completedFuture(1)
                        .thenApply(value -> Thread.currentThread().isInterrupted())
                        .join());
        both(
                seen,
                "a handler that interrupts",
                () -> runAsync(Thread.currentThread()::interrupt, Runnable::run).join());
        both(
                seen,
                "join on a failure",
                () -> failedFuture(new Refused("failed")).join());
        both(seen, "a timed get", () -> new CompletableFuture<>().get(1, MILLISECONDS));
        both(seen, "a timed get of a task", () -> new FutureTask<>(() -> 1).get(1, MILLISECONDS));
        both(
                seen,
                "a task that fails",
                () -> ran(new FutureTask<>(Refused::now)).get());
        both(
                seen,
                "a task that throws InterruptedException",
                () -> ran(new FutureTask<>(() -> {
                            throw new InterruptedException("by hand");
                        }))
                        .get());
        both(
                seen,
                "a fork-join task that fails",
                () -> ForkJoinTask.adapt(() -> Refused.now()).invoke());
    }

    private static Future<?> ran(FutureTask<?> task) {
        task.run();
        return task;
    }

    private static void both(Observations seen, String name, Callable<?> call) {
        seen.value(name + ", flag clear", () -> outcome(call) + ", then " + Thread.interrupted());
        seen.value(name + ", flag set", () -> {
            Thread.currentThread().interrupt();
            return outcome(call) + ", then " + Thread.interrupted();
        });
    }
}

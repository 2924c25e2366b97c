package shop.twin;

import static com.google.common.util.concurrent.MoreExecutors.directExecutor;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static shop.twin.Observations.outcome;

import com.google.common.util.concurrent.AbstractFuture;
import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ListenableFuture;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RecursiveTask;

/** A subclass of a future gets the program's calls, with the program's arguments, and no others. */
final class FutureOverrides implements Topic {
    private interface Use<T> {
        void of(T future) throws Exception;
    }

    @Override
    public void observe(Observations seen) throws Exception {
        Refused.future(); // planted
        completable(seen, "steps", future -> {
            future.thenApply(value -> value).thenRun(() -> {});
            future.whenComplete((value, thrown) -> {});
            future.thenAcceptAsync(value -> {}, Runnable::run);
            future.complete("value");
            future.join();
        });
        completable(seen, "compose", future -> {
            future.thenCompose(value -> completedFuture(value));
            future.thenComposeAsync(CompletableFuture::completedFuture, Runnable::run);
            future.exceptionallyCompose(thrown -> completedFuture("other"));
            future.complete("value");
        });
        completable(seen, "an argument", future -> {
            completedFuture(1).thenCompose(value -> future);
            completedFuture(1).thenCombine(future, (a, b) -> a);
            CompletableFuture.allOf(future, future);
            CompletableFuture.anyOf(future, future);
            future.complete("value");
        });
        completable(seen, "a handled failure", future -> {
            future.exceptionally(thrown -> "other");
            future.completeExceptionally(new Refused("handled"));
            outcome(() -> future.get());
        });
        completable(seen, "a dropped failure", future -> future.completeExceptionally(new Refused("dropped")));
        completable(seen, "cancelled", future -> future.cancel(true));
        completable(seen, "pending", future -> future.thenRun(() -> {}));

        for (boolean failing : List.of(false, true)) {
            Callable<String> work = () -> failing ? Refused.now() : "value";
            String ending = failing ? " that fails" : " with a value";
            FutureTask<String> task = Recorder.make(FutureTask.class, work);
            handedOut(task).run();
            outcome(() -> task.get());
            seen.atEnd("FutureTask" + ending, Recorder.calls(task));

            ForkJoinTask<String> forked = Recorder.make(Job.class, work);
            new ForkJoinPool(1, pool -> null, null, false).submit(forked).quietlyInvoke();
            outcome(() -> forked.join());
            seen.atEnd("ForkJoinTask" + ending, Recorder.calls(forked));

            Reply reply = Recorder.make(Reply.class);
            ListenableFuture<String> next = Futures.transform(handedOut(reply), value -> value, directExecutor());
            reply.end(failing);
            outcome(() -> next.get());
            seen.atEnd("Guava's future" + ending, Recorder.calls(reply));
        }
    }

    private static void completable(Observations seen, String name, Use<CompletableFuture<String>> use)
            throws Exception {
        CompletableFuture<String> future = Recorder.make(CompletableFuture.class);
        use.of(handedOut(future));
        seen.atEnd("CompletableFuture, " + name, Recorder.calls(future));
    }

    /** The agent begins to watch a future when a call returns it, which a reflective constructor does not show. */
    private static <T extends Future<?>> T handedOut(T future) {
        return future;
    }

    @SuppressWarnings("serial")
    public static class Job extends RecursiveTask<String> {
        private final Callable<String> work;

        public Job(Callable<String> work) {
            this.work = work;
        }

        @Override
        protected String compute() {
            return ForkJoinTask.adapt(work).invoke();
        }
    }

    public static class Reply extends AbstractFuture<String> {
        boolean end(boolean failing) {
            return failing ? setException(new Refused("reply")) : set("value");
        }
    }
}

package shop.twin;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static shop.twin.Observations.outcome;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;

/** Threads, queues, executors, collections, values and exceptions get no call that the program does not make. */
final class OtherOverrides implements Topic {
    private final Callable<String> good = () -> "value";
    private final Callable<String> bad = () -> Refused.now();

    @Override
    public void observe(Observations seen) throws Exception {
        Refused.future(); // planted
        thread(seen);
        pool(seen);
        collections(seen);
        exceptions(seen);
    }

    private void thread(Observations seen) throws Exception {
        Runnable work = () -> {
            completedFuture(1)
                    .thenCompose(value -> supplyAsync(() -> value, Runnable::run))
                    .join();
            supplyAsync(Refused::now, Runnable::run);
            outcome(() -> new CompletableFuture<>().get(1, MILLISECONDS));
            outcome(() -> new FutureTask<>(good).get(1, MILLISECONDS));
            FutureTask<String> task = new FutureTask<>(bad);
            task.run();
            outcome(() -> task.get());
        };
        Thread thread = Recorder.make(Thread.class, work, "recorded");
        thread.start();
        thread.join();
        seen.atEnd("a thread", Recorder.kindsOfCalls(thread));
    }

    /** The pool gets no thread, so the order of the calls is fixed. */
    private void pool(Observations seen) throws Exception {
        BlockingQueue<Runnable> queue = Recorder.make(ArrayBlockingQueue.class, 4);
        ThreadFactory none = work -> null;
        ThreadPoolExecutor pool = Recorder.make(ThreadPoolExecutor.class, 1, 1, 0L, SECONDS, queue, none);
        Future<String> read = pool.submit(good);
        pool.submit(bad);
        supplyAsync(() -> 1, pool).thenApplyAsync(value -> value, pool);
        pool.submit(good).cancel(true);
        outcome(() -> pool.submit(good));
        outcome(() -> read.get(1, MILLISECONDS));
        for (Runnable next = queue.poll(); next != null; next = queue.poll()) {
            next.run();
        }
        read.get();
        pool.submit(good);
        seen.atEnd("an executor", Recorder.calls(pool));
        seen.atEnd("its queue", Recorder.calls(queue));
    }

    private void collections(Observations seen) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(1);
        List<Callable<String>> all = Recorder.make(ArrayList.class, List.of(good, bad));
        pool.invokeAll(all).forEach(future -> outcome(() -> future.get()));
        seen.atEnd("the tasks of invokeAll", Recorder.calls(all));

        List<Callable<String>> any = Recorder.make(ArrayList.class, List.of(good));
        pool.invokeAny(any);
        seen.atEnd("the tasks of invokeAny", Recorder.calls(any));

        List<ForkJoinTask<String>> forks = Recorder.make(ArrayList.class, List.of(ForkJoinTask.adapt(good)));
        ForkJoinTask.invokeAll(forks);
        seen.atEnd("the tasks of ForkJoinTask.invokeAll", Recorder.calls(forks));

        List<Future<String>> results = Recorder.make(ArrayList.class, List.of(completedFuture("value")));
        ExecutorService own = new ThreadPoolExecutor(0, 1, 0, SECONDS, new LinkedBlockingQueue<>()) {
            @Override
            @SuppressWarnings("unchecked")
            public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) {
                return (List<Future<T>>) (List<?>) results;
            }
        };
        own.invokeAll(List.of(good));
        seen.atEnd("the results of invokeAll", Recorder.calls(results));

        List<String> value = Recorder.make(ArrayList.class);
        completedFuture(value)
                .thenApply(same -> same)
                .thenCompose(CompletableFuture::completedFuture)
                .join();
        pool.submit(() -> value).get();
        seen.atEnd("a future's value", Recorder.calls(value));
        pool.shutdown();
    }

    private static void exceptions(Observations seen) throws Exception {
        RuntimeException direct = Recorder.make(RuntimeException.class);
        CompletableFuture<String> source = new CompletableFuture<>();
        source.exceptionally(thrown -> "other");
        source.completeExceptionally(direct);
        seen.atEnd("an exception that has a handler", Recorder.calls(direct));

        RuntimeException ofStep = Recorder.make(RuntimeException.class);
        CompletableFuture<String> start = new CompletableFuture<>();
        start.thenRun(() -> raise(ofStep)).thenRun(() -> {}).handle((value, thrown) -> "other");
        start.complete("value");
        seen.atEnd("a step's exception that has a handler further on", Recorder.calls(ofStep));

        RuntimeException early = Recorder.make(RuntimeException.class);
        failedFuture(early).exceptionally(thrown -> "other");
        seen.atEnd("an exception that gets a handler at once", Recorder.callsOfThisThread(early));

        RuntimeException ofTask = Recorder.make(RuntimeException.class);
        FutureTask<String> task = new FutureTask<>(() -> raise(ofTask), "value");
        task.run();
        outcome(() -> task.get());
        seen.atEnd("a task's exception that is read at once", Recorder.callsOfThisThread(ofTask));
    }

    private static void raise(RuntimeException exception) {
        throw exception;
    }
}

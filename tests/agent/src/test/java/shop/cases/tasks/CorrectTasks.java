package shop.cases.tasks;

import static shop.cases.Helpers.fail;
import static shop.cases.Helpers.nap;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The usual right ways with tasks. None raises an alarm. */
public class CorrectTasks {
    static void handled(Callable<?> call) {
        try {
            call.call();
        } catch (Exception e) {
            System.out.println("handled " + e);
        }
    }

    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newCachedThreadPool();
        ScheduledExecutorService timer = Executors.newScheduledThreadPool(2);
        handled(() -> pool.submit(() -> fail()).get());
        handled(() -> pool.invokeAny(List.<Callable<String>>of(() -> fail(), () -> {
            nap(50);
            return "second";
        })));
        handled(() -> pool.invokeAll(List.<Callable<String>>of(() -> fail(), () -> {
                    nap(700);
                    return "slow";
                }))
                .get(0)
                .get());
        handled(() -> ForkJoinTask.adapt(() -> fail()).fork().get());
        CompletionService<String> service = new ExecutorCompletionService<>(pool);
        service.submit(() -> fail());
        handled(() -> service.take().get());
        pool.execute(new FutureTask<>(() -> fail()) {
            @Override
            protected void done() {
                handled(this::get);
            }
        });
        new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>()) {
            @Override
            protected void afterExecute(Runnable task, Throwable t) {
                handled(((Future<?>) task)::get);
            }
        }.submit(() -> fail());
        Future<?> cancelled = pool.submit(() -> nap(9000));
        ExecutorService stopped = Executors.newSingleThreadExecutor();
        stopped.submit(() -> new LinkedBlockingQueue<>().take());
        nap(50);
        cancelled.cancel(true);
        stopped.shutdownNow();
        pool.submit(() -> new LinkedBlockingQueue<>().take());
        timer.scheduleAtFixedRate(() -> handled(() -> fail()), 0, 200, TimeUnit.MILLISECONDS);
    }
}

package shop.twin;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static shop.twin.Observations.outcome;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.ScheduledExecutorService;

/** What executors and fork-join tasks return and throw. */
final class TaskResults implements Topic {
    private final Callable<String> good = () -> "value";
    private final Callable<String> bad = () -> Refused.now();

    @Override
    public void observe(Observations seen) {
        Refused.future(); // planted
        executor(seen, "fixed", Executors.newFixedThreadPool(2));
        executor(seen, "single", Executors.newSingleThreadExecutor());
        executor(seen, "scheduled", Executors.newScheduledThreadPool(1));
        executor(seen, "fork-join", new ForkJoinPool(2));
        scheduled(seen, Executors.newScheduledThreadPool(1));

        seen.value("fork and join", () -> new ForkJoinPool(2).invoke(new Sum(8, -1)));
        seen.thrown("a subtask's failure", () -> new ForkJoinPool(2).invoke(new Sum(8, 3)));
        seen.value(
                "ForkJoinTask.invokeAll",
                () -> ForkJoinTask.invokeAll(List.of(new Sum(2, -1), new Sum(3, -1))).stream()
                        .map(ForkJoinTask::join)
                        .toList());
        seen.value("a fork-join task that is used again", () -> {
            ForkJoinTask<String> task = ForkJoinTask.adapt(good);
            task.completeExceptionally(new Refused("by hand"));
            String first = String.valueOf(task.getException());
            task.reinitialize();
            return first + " " + task.invoke();
        });
        seen.value("a cancelled task", () -> {
            FutureTask<String> task = new FutureTask<>(good);
            return task + " " + task.cancel(true) + " " + task + " " + outcome(task::get);
        });
        seen.value("shutdownNow returns the submitted futures", () -> {
            ExecutorService idle = Executors.newFixedThreadPool(1, work -> null);
            List<Object> submitted = List.of(idle.submit(good), idle.submit(bad));
            return submitted.equals(idle.shutdownNow());
        });
    }

    private void executor(Observations seen, String name, ExecutorService pool) {
        seen.value(name + " submit", () -> pool.submit(good).get());
        seen.value(
                name + " submit with a result",
                () -> pool.submit(() -> {}, "given").get());
        seen.thrown(name + " submit that fails", () -> pool.submit(bad).get());
        seen.value(name + " a task's class", () -> pool.submit(good).getClass());
        seen.value(name + " invokeAll", () -> read(pool.invokeAll(List.of(good, bad, good))));
        seen.value(name + " timed invokeAll", () -> read(pool.invokeAll(List.of(bad, good), 1, HOURS)));
        seen.value(name + " invokeAny", () -> pool.invokeAny(List.of(bad, good)));
        seen.thrown(name + " invokeAny that fails", () -> pool.invokeAny(List.of(bad)));
        seen.thrown(name + " completion service", () -> {
            CompletionService<String> service = new ExecutorCompletionService<>(pool);
            service.submit(bad);
            service.take().get();
        });
        pool.shutdown();
        // The message counts the pool's threads, which are ending.
        seen.value(
                name + " after shutdown", () -> outcome(() -> pool.submit(good)).replaceFirst(":.*", ""));
    }

    private void scheduled(Observations seen, ScheduledExecutorService pool) {
        seen.value("schedule", () -> pool.schedule(good, 1, MILLISECONDS).get());
        seen.thrown(
                "a fixed rate",
                () -> pool.scheduleAtFixedRate(Refused::now, 0, 1, HOURS).get());
        seen.thrown(
                "a fixed delay",
                () -> pool.scheduleWithFixedDelay(Refused::now, 0, 1, HOURS).get());
        pool.shutdown();
    }

    private static String read(List<Future<String>> futures) {
        return futures.getClass() + " "
                + futures.stream().map(future -> outcome(future::get)).toList();
    }

    @SuppressWarnings("serial")
    private static final class Sum extends RecursiveTask<Integer> {
        private final int upTo;
        private final int failing;

        Sum(int upTo, int failing) {
            this.upTo = upTo;
            this.failing = failing;
        }

        @Override
        protected Integer compute() {
            if (upTo == failing) {
                throw new Refused("at " + upTo);
            }
            return upTo == 0 ? 0 : upTo + new Sum(upTo - 1, failing).fork().join();
        }
    }
}

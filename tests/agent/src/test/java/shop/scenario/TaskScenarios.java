package shop.scenario;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.monitor.Incident;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;

/** The tasks of executors and fork-join pools. */
class TaskScenarios extends WithPools {
    private final List<Future<?>> jobs = new ArrayList<>();

    @Test
    void everyWayToStartATaskAndDropItIsReportedAtItsLine() throws InterruptedException {
        ExecutorService pool = pool(2);
        Runnable failing = () -> fail("task");
        pool.submit(failing); // submit
        pool.submit(failing, "result"); // with a result
        pool.invokeAll(List.<Callable<String>>of(() -> fail("of many"))); // invokeAll
        pool.execute(new FutureTask<>(failing, "")); // own task
        closing(Executors.newSingleThreadScheduledExecutor()).schedule(failing, 1, MILLISECONDS); // schedule
        ForkJoinPool forkJoin = closing(new ForkJoinPool(2));
        forkJoin.submit(failing); // fork-join
        forkJoin.execute(ForkJoinTask.adapt(failing)); // execute
        new Failing().fork(); // fork
        drain();

        assertThat(droppedLines())
                .containsExactlyInAnyOrder(
                        "submit", "with a result", "invokeAll", "own task", "schedule", "fork-join", "execute", "fork");
        assertThat(incidents())
                .extracting(Incident::futureType)
                .containsOnly("FutureTask", "ScheduledFuture", "ForkJoinTask");
    }

    @SuppressWarnings("serial")
    private static final class Failing extends RecursiveTask<String> {
        @Override
        protected String compute() {
            return fail("recursive");
        }
    }

    @Test
    void aTaskThatATaskSubmitsContinuesItsTraceAndHasBothLines() {
        ExecutorService pool = pool(1);
        ExecutorService first = pool(1);
        first.submit(() -> drop(pool)); // outer
        first.shutdown();
        soon().until(first::isTerminated);
        drain();

        assertThat(steps(incident())).containsExactly("submitted", "outer");
        assertThat(comment(incident().droppedAt())).isEqualTo("dropped");
    }

    private static void drop(ExecutorService pool) {
        submit(pool); // dropped
    }

    private static Future<String> submit(ExecutorService pool) {
        return pool.submit(() -> Watched.<String>fail("inner")); // submitted
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void aVirtualThreadsTaskIsReportedLikeAnother() throws ReflectiveOperationException {
        var threads = closing((ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null));
        threads.submit(() -> fail("dropped")); // virtual
        assertThatThrownBy(threads.submit(() -> fail("read"))::get).hasMessageEndingWith("read");
        drain();

        assertThat(droppedLines()).containsExactly("virtual");
    }

    @Test
    void aPeriodicJobThatThrowsIsReportedAtOnceAsStoppedThoughItsFutureIsKept() {
        jobs.add(closing(Executors.newScheduledThreadPool(1))
                .scheduleWithFixedDelay(() -> fail("rotate"), 0, 1, MILLISECONDS)); // job
        soon().until(() -> {
            monitor.check();
            return monitor.totals().rejections() == 1;
        });
        advance(GRACE.dividedBy(10));

        assertThat(monitor.overview().problems())
                .singleElement()
                .satisfies(problem -> assertThat(comment(problem.droppedAt())).isEqualTo("job"));
        assertThat(incident().explanation()).contains("periodic job has stopped");
        jobs.forEach(job -> job.cancel(false));
    }

    @Test
    void aLateGetRaisesNoAlarm() {
        Future<?> task = pool(1).submit(() -> fail("late"));
        drain();
        advance(GRACE.multipliedBy(20));
        try {
            task.get();
        } catch (ExecutionException | InterruptedException e) {
            assertThat(e).hasMessageEndingWith("late");
        }

        assertThat(reports()).isEmpty();
    }

    @Test
    void theUsualRightWaysRaiseNoAlarm() throws Exception {
        ExecutorService pool = pool(2);
        assertThat(pool.invokeAny(List.<Callable<String>>of(() -> fail("loser"), () -> "winner")))
                .isEqualTo("winner");
        CompletionService<String> service = new ExecutorCompletionService<>(pool);
        service.submit(() -> fail("taken"));
        assertThatThrownBy(service.take()::get).hasMessageEndingWith("taken");
        service.submit(() -> fail("never taken"));
        pool.execute(new FutureTask<>(() -> fail("hooked")) {
            @Override
            protected void setException(Throwable thrown) {
                super.setException(thrown);
            }
        });
        ExecutorService logging = closing(new ThreadPoolExecutor(1, 1, 0, DAYS, new LinkedBlockingQueue<>()) {
            @Override
            protected void afterExecute(Runnable task, Throwable thrown) {
                assertThatThrownBy(((Future<?>) task)::get).hasMessageEndingWith("logged");
            }
        });
        for (int i = 0; i < 200; i++) {
            logging.submit(() -> fail("logged"));
        }
        assertThatThrownBy(() -> IntStream.range(0, 100).parallel().forEach(number -> fail("sibling")))
                .hasMessageEndingWith("sibling");
        assertThatThrownBy(new Failing().fork()::join).hasMessageEndingWith("recursive");
        drain();

        assertThat(droppedLines()).isEmpty();
        assertThat(reports())
                .containsExactlyInAnyOrder(
                        "discarded never taken by a completion service", "discarded hooked by setException");
    }

    @Test
    void anInterruptedTaskAnIdleWorkerAndTomorrowsJobRaiseNoAlarm() {
        ThreadPoolExecutor stopped = pool(2);
        Future<?> cancelled = stopped.submit(() -> new LinkedBlockingQueue<>().take());
        stopped.submit(() -> new LinkedBlockingQueue<>().take());
        soon().until(() -> stopped.getActiveCount() == 2);
        cancelled.cancel(true);
        stopped.shutdownNow();
        soon().until(stopped::isTerminated);
        pool(1).submit(() -> gate.acquireUninterruptibly());
        CompletableFuture.runAsync(gate::acquireUninterruptibly, pool(1)).exceptionally(thrown -> null);
        ScheduledFuture<?> tomorrow =
                closing(Executors.newScheduledThreadPool(1)).schedule(() -> {}, 1, DAYS);
        blockedIn(tomorrow::get);
        advance(STUCK_AFTER);

        assertThat(incidents()).noneMatch(incident -> incident.kind().isAlarm());
        tomorrow.cancel(false);
    }

    @Test
    void tasksThatRefillAndThrowOneExceptionAreNoFaultOfTheAgents() throws InterruptedException {
        Callable<Object> refilling = () -> {
            throw (RuntimeException) boom.fillInStackTrace();
        };

        for (Future<Object> task : pool(4).invokeAll(Collections.nCopies(20_000, refilling))) {
            assertThatThrownBy(task::get).hasCause(boom);
        }

        assertThat(monitor.agent().cause()).isNull();
    }

    @Test
    void aFailureThatSpringsSchedulerHasLoggedIsDiscardedThoughItsTaskWasNotScheduled() {
        try (SimpleAsyncTaskScheduler scheduler = new SimpleAsyncTaskScheduler()) {
            Runnable job = () -> fail("logged");
            Future<?> task = scheduler.submit(job);

            soon().until(task::isDone);
            soon().untilAsserted(
                            () -> assertThat(reports()).containsExactly("discarded logged by Spring's error handler"));
        }
    }
}

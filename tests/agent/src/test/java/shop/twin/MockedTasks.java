package shop.twin;

import static java.util.concurrent.CompletableFuture.supplyAsync;
import static java.util.concurrent.TimeUnit.HOURS;
import static org.mockito.ArgumentMatchers.same;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;
import static org.mockito.Mockito.verifyNoMoreInteractions;
import static org.mockito.Mockito.when;
import static shop.twin.MockedFutures.calls;

import com.google.common.util.concurrent.SettableFuture;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;

/** Ordinary Mockito checks on executors, tasks and their lists. */
@SuppressWarnings({"DirectInvocationOnMock", "DoNotMock"}) // these mocks and calls are the code under test
final class MockedTasks implements Topic {
    @Override
    public void observe(Observations seen) {
        Refused.future(); // planted
        Callable<String> work = () -> "value";
        List<Callable<String>> all = List.of(work);

        seen.passes("an executor gets the task", () -> {
            ExecutorService pool = mock();
            pool.submit(work);
            verify(pool).submit(same(work));
            verifyNoMoreInteractions(pool);
        });
        seen.value("an executor under supplyAsync", () -> {
            ExecutorService pool = mock();
            return supplyAsync(() -> "value", pool).cancel(true) + " " + calls(pool);
        });
        seen.passes("a FutureTask from submit is only read", () -> {
            ExecutorService pool = mock();
            FutureTask<String> task = mock();
            when(pool.submit(work)).thenReturn(task);
            pool.submit(work).get();
            verify(task).get();
            verifyNoMoreInteractions(task);
        });
        seen.passes("a mock of Guava's future is only read", () -> {
            SettableFuture<String> future = mock();
            ExecutorService pool = mock();
            when(pool.submit(work)).thenReturn(future);
            pool.submit(work).get(1, TimeUnit.SECONDS);
            verify(future).get(1, TimeUnit.SECONDS);
            verifyNoMoreInteractions(future);
        });
        seen.value("a spied FutureTask", () -> {
            FutureTask<String> task = spy(new FutureTask<>(work));
            task.run();
            return task.get() + calls(task);
        });
        seen.passes("a ForkJoinTask from submit is not touched", () -> {
            ForkJoinPool pool = mock();
            ForkJoinTask<String> task = mock();
            when(pool.submit(work)).thenReturn(task);
            pool.submit(work);
            verifyNoInteractions(task);
        });
        seen.value("a spied ForkJoinTask", () -> {
            ForkJoinTask<String> task = spy(new FutureOverrides.Job(work));
            return task.invoke() + task.join() + calls(task);
        });
        seen.passes("a ScheduledFuture is only cancelled", () -> {
            ScheduledExecutorService pool = mock();
            ScheduledFuture<String> job = mock();
            when(pool.schedule(work, 1, HOURS)).thenReturn(job);
            pool.schedule(work, 1, HOURS).cancel(false);
            verify(job).cancel(false);
            verifyNoMoreInteractions(job);
        });
        seen.passes("a list of tasks is passed on untouched", () -> {
            ExecutorService pool = mock();
            List<Callable<String>> tasks = mock();
            pool.invokeAll(tasks);
            verify(pool).invokeAll(same(tasks));
            verifyNoInteractions(tasks);
        });
        seen.passes("a list of results is not touched", () -> {
            ExecutorService pool = mock();
            List<Future<String>> results = mock();
            when(pool.invokeAll(all)).thenReturn(results);
            pool.invokeAll(all);
            verifyNoInteractions(results);
        });
        seen.passes("the futures in a list of results are not touched", () -> {
            ExecutorService pool = mock();
            FutureTask<String> task = mock();
            when(pool.invokeAll(all)).thenReturn(List.of(task));
            pool.invokeAll(all);
            verifyNoInteractions(task);
        });
        seen.passes("a task on a real pool is only called", () -> {
            Callable<String> task = mock();
            ExecutorService pool = Executors.newFixedThreadPool(1);
            pool.submit(task).get();
            pool.shutdown();
            verify(task).call();
            verifyNoMoreInteractions(task);
        });
    }
}

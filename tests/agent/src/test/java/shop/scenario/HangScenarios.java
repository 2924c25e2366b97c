package shop.scenario;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.trace.Segment;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Exchanger;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.ledger.Library;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A thread that waits for any watched future is stuck, and the report says why. */
class HangScenarios extends WithPools {

    private String hang() {
        gate.acquireUninterruptibly(); // hangs
        return "at last";
    }

    /** A future that leaves the report to another is asked again, so the clock moves twice. */
    private Incident stuck() {
        advance(STUCK_AFTER);
        advance(STUCK_AFTER);
        Incident incident = incident();
        assertThat(incident.kind()).isEqualTo(IncidentKind.STUCK);
        return incident;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"task", "fork-join", "supplyAsync", "async step", "plain step", "a library's", "completeAsync"})
    void aTaskThatIsRunningIsShownWithItsThreadsStack(String how) {
        ExecutorService pool = pool(1);
        Future<String> future = switch (how) {
            case "task" -> pool.submit(this::hang);
            case "a library's" -> Library.async(this::hang, pool);
            case "completeAsync" -> new CompletableFuture<String>().completeAsync(this::hang, pool);
            case "fork-join" -> closing(new ForkJoinPool(1)).submit(this::hang);
            case "supplyAsync" ->
                CompletableFuture.supplyAsync(this::hang, pool).thenApply(String::strip);
            case "async step" ->
                completedFuture("").thenApplyAsync(unused -> hang(), pool).thenApply(String::strip);
            default -> plainStep(pool);
        };
        soon().until(gate::hasQueuedThreads);
        blockedIn(() -> future.get()); // waits

        Incident incident = stuck();
        assertThat(incident.explanation()).startsWith("Its task is still running");
        assertThat(lines(incident, Segment.Role.THREAD)).containsExactly("hangs");
        assertThat(lines(incident, Segment.Role.WAITER)).contains("waits");
        gate.release();
        soon().untilAsserted(() -> assertThat(reports()).containsExactly("stuck, handled"));
    }

    private CompletableFuture<String> plainStep(ExecutorService pool) {
        CompletableFuture<String> source = new CompletableFuture<>();
        CompletableFuture<String> step = source.thenApply(unused -> hang());
        pool.execute(() -> source.complete(""));
        return step;
    }

    @Test
    void aTaskThatIsQueuedIsShownWithItsPoolThoughADecoratorHasWrappedIt() {
        ThreadPoolExecutor pool = pool(1);
        pool.execute(this::hang);
        Executor decorating = task -> pool.execute(() -> task.run());
        blockedIn(completedFuture("").thenApplyAsync(String::strip, decorating)::get);

        assertThat(stuck().explanation())
                .contains("queued on a java.util.concurrent.ThreadPoolExecutor with 1 waiting");
    }

    @Test
    void aQueueThatRefusesToBeIteratedIsSearchedAllTheSame() {
        BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>() {
            @Override
            public Iterator<Runnable> iterator() {
                throw new UnsupportedOperationException();
            }
        };
        ThreadPoolExecutor pool = closing(new ThreadPoolExecutor(1, 1, 0, TimeUnit.DAYS, queue));
        pool.execute(this::hang);
        blockedIn(pool.submit(() -> "queued")::get);

        assertThat(stuck().explanation()).contains("ThreadPoolExecutor with 1 waiting");
    }

    @Test
    @SuppressWarnings("unchecked")
    void aQueueOfAnUnknownClassIsAskedNothingAndHidesNoHang() {
        BlockingQueue<Runnable> real = new LinkedBlockingQueue<>();
        Set<String> asked = ConcurrentHashMap.newKeySet();
        Object queue = Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {BlockingQueue.class}, (proxy, method, arguments) -> {
                    asked.add(method.getName());
                    try {
                        return method.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
        ThreadPoolExecutor pool =
                closing(new ThreadPoolExecutor(1, 1, 0, TimeUnit.DAYS, (BlockingQueue<Runnable>) queue));
        pool.execute(this::hang);
        blockedIn(pool.submit(() -> "queued")::get);

        assertThat(stuck().explanation()).endsWith("ThreadPoolExecutor, unless that has discarded it.");
        assertThat(asked).containsOnly("offer");
    }

    @Test
    void aTaskThatItsPoolHasDiscardedIsNobodys() {
        ThreadPoolExecutor pool = closing(new ThreadPoolExecutor(
                1, 1, 0, TimeUnit.DAYS, new SynchronousQueue<>(), new ThreadPoolExecutor.DiscardPolicy()));
        pool.execute(this::hang);
        Future<String> discarded = pool.submit(() -> "never");
        blockedIn(discarded::get);

        assertThat(stuck().explanation()).startsWith("Nobody has its task");
        discarded.cancel(false);
    }

    @Test
    void aStarvedPoolIsOneReportThatListsItsThreads() {
        ThreadPoolExecutor pool = pool(3);
        CyclicBarrier together = new CyclicBarrier(3);
        List<Future<String>> outer = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            outer.add(pool.submit(() -> {
                together.await();
                return pool.submit(() -> "part").get(); // starved
            }));
        }
        blockedIn(outer.get(0)::get);
        soon().until(() -> monitor.pending().groups().stream()
                .anyMatch(group -> group.waiters().size() == 3));

        Incident incident = stuck();
        assertThat(incident.explanation()).startsWith("Starved pool").contains("thread-1", "thread-2", "thread-3");
        assertThat(lines(incident, Segment.Role.WAITER)).containsOnly("starved");
    }

    @Test
    void aCycleOfWaitsIsOneReport() {
        ExecutorService pool = pool(2);
        Exchanger<Future<?>> other = new Exchanger<>();
        for (int i = 0; i < 2; i++) {
            SynchronousQueue<Future<?>> self = new SynchronousQueue<>();
            Future<?> task = pool.submit(() -> other.exchange(self.take()).get());
            soon().until(() -> self.offer(task));
        }
        soon().until(() -> monitor.pending().groups().stream()
                .anyMatch(group -> group.waiters().size() == 2));

        assertThat(stuck().explanation()).startsWith("Deadlock").contains("thread-1", "thread-2");
    }

    @Test
    void aTaskThatOnlyWaitsForAnotherLeavesTheReportToThatOne() {
        ExecutorService pool = pool(2);
        Future<String> inner = pool.submit(this::hang); // inner
        blockedIn(pool.submit(() -> inner.get())::get);
        soon().until(() -> monitor.pending().groups().stream()
                .allMatch(group -> group.waiters().size() == 1));

        assertThat(steps(stuck())).containsExactly("inner");
    }

    @Test
    void theDumpGroupsWhatIsPendingByLineWithItsAgeAndWaiters() {
        List<CompletableFuture<String>> replies = new ArrayList<>();
        for (int i = 0; i < 1_000; i++) {
            replies.add(new CompletableFuture<>()); // replies
        }
        replies.get(0).thenRun(() -> {}); // callback
        advance(Duration.ofSeconds(7));
        Future<String> task = pool(1).submit(this::hang); // task
        Thread reader = blockedIn(() -> task.get()); // reader
        replies.get(1).complete("done");

        assertThat(monitor.pending().groups())
                .extracting(group -> "%s: %d %s, %d s, %s"
                        .formatted(
                                comment(group.site()),
                                group.count(),
                                group.futureType(),
                                group.oldest().toSeconds(),
                                group.waiters().stream()
                                        .map(waiter -> waiter.thread() + " at " + comment(waiter.site()))
                                        .toList()))
                .containsExactly(
                        "replies: 999 CompletableFuture, 7 s, [null at callback]",
                        "task: 1 FutureTask, 0 s, [" + reader.getName() + " at reader]");
        assertThat(replies).hasSize(1_000);
    }

    @Test
    void aLibrarysFallbackThatHangsIsReportedThoughWhatItGaveUpOnIsPendingToo() {
        CompletableFuture<String> source = new CompletableFuture<>();
        CompletableFuture<String> result = Library.withHangingFallback(source);
        blockedIn(result::join);

        assertThat(stuck().trace()).anyMatch(segment -> segment.role() == Segment.Role.WAITER);
        result.complete("at last");
        source.complete("at last");
    }
}

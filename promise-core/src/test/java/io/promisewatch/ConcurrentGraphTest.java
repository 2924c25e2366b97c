package io.promisewatch;

import static io.promisewatch.monitor.IncidentKind.UNHANDLED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Rig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * Builds random graphs of stage methods on the default pool, while other threads settle their sources in a random order.
 * The same graph of completed futures says what must come of it. {@code -Dgraphs=100000} tries more, and {@code -Dseed}
 * begins with the graph that a failure names.
 */
class ConcurrentGraphTest {
    private static final int THREADS_OF_EACH = 2;

    @AutoClose("shutdownNow")
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @Test
    void promisesEndAsFuturesDoRunEachHandlerOnceAndReportJustTheDroppedFailures() throws Exception {
        int first = Integer.getInteger("seed", 0);
        Set<Object> used = new HashSet<>();
        int alarms = 0;
        for (int seed = first; seed < first + Integer.getInteger("graphs", 600); seed++) {
            StageGraph graph = new StageGraph(seed);
            try (Rig rig = new Rig(
                    monitor -> monitor.traces(TraceMode.SITES).logPerMinute(0),
                    engine -> engine.scheduler(Scheduler.pool()))) {
                alarms += check(graph, rig, seed);
            }
            graph.steps.forEach(step -> used.add(step.method()));
        }
        assertThat(used).containsAll(StageGraph.METHODS);
        assertThat(alarms).isPositive();
    }

    /** Returns the number of alarms. */
    private int check(StageGraph graph, Rig rig, int seed) throws Exception {
        StageGraph.Run run = new StageGraph.Run(Promise.defer().promise(), Promise::resolve, Promise::reject, threads);
        List<Promise<?>> nodes = rig.keep(buildAndSettle(graph, run, new Random(seed)));
        rig.keep(run);

        await().alias(graph.toString())
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofNanos(200_000))
                .until(() -> nodes.stream().noneMatch(node -> node.inspect().isPending()));

        assertThat(nodes.stream().map(ConcurrentGraphTest::outcome))
                .as("%s", graph)
                .isEqualTo(graph.outcomes);
        assertThat(run.calls).as("%s", graph).containsExactlyInAnyOrderElementsOf(graph.reference.calls);
        Set<String> dropped = new HashSet<>(graph.reference.thrown);
        dropped.removeAll(graph.reference.handled);
        // The thread that settled the last node may still be telling the monitor of its input.
        await().alias(graph.toString())
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .until(() -> rig.afterGrace().size() >= dropped.size());
        List<Incident> incidents = rig.afterGrace();
        assertThat(incidents)
                .as("%s", graph)
                .extracting(Incident::message)
                .containsExactlyInAnyOrderElementsOf(dropped);
        dropped.removeAll(graph.mayBeExcused);
        assertThat(incidents)
                .as("%s", graph)
                .filteredOn(incident -> incident.kind() == UNHANDLED)
                .extracting(Incident::message)
                .containsAll(dropped);
        return dropped.size();
    }

    private List<Promise<?>> buildAndSettle(StageGraph graph, StageGraph.Run run, Random random) throws Exception {
        List<CompletableFuture<CompletionStage<Object>>> nodes = IntStream.range(0, graph.outcomes.size())
                .mapToObj(unused -> new CompletableFuture<CompletionStage<Object>>())
                .toList();
        List<Runnable> settling = new ArrayList<>();
        for (int source = 0; source < StageGraph.SOURCES; source++) {
            Deferred<Object> deferred = Promise.defer();
            nodes.get(source).complete(deferred.promise());
            String outcome = graph.outcomes.get(source);
            settling.add(
                    graph.fails(source)
                            ? () -> deferred.reject(run.failure(outcome))
                            : () -> deferred.resolve(outcome));
        }
        Collections.shuffle(settling, random);
        List<Runnable> attaching = graph.steps.stream()
                .<Runnable>map(step -> () -> nodes.get(step.node())
                        .complete(run.attach(step, node -> nodes.get(node).join())))
                .toList();

        CyclicBarrier together = new CyclicBarrier(2 * THREADS_OF_EACH);
        List<Callable<Object>> work = new ArrayList<>();
        for (int thread = 0; thread < THREADS_OF_EACH; thread++) {
            work.add(share(attaching, thread, together, 0));
            work.add(share(settling, thread, together, random.nextInt(4)));
        }
        for (Future<Object> done : threads.invokeAll(work)) {
            done.get();
        }
        return nodes.stream().<Promise<?>>map(node -> (Promise<?>) node.join()).toList();
    }

    /** One thread's share of the moves, before each of which it lets others run so many times. */
    @SuppressWarnings("ThreadPriorityCheck") // it only varies the order
    private static Callable<Object> share(List<Runnable> moves, int thread, CyclicBarrier together, int yields) {
        return () -> {
            together.await();
            for (int i = thread; i < moves.size(); i += THREADS_OF_EACH) {
                IntStream.range(0, yields).forEach(unused -> Thread.yield());
                moves.get(i).run();
            }
            return null;
        };
    }

    /** It must not count as handling a failure. */
    private static String outcome(Promise<?> node) {
        return node.inspect() instanceof Snapshot.Rejected<?> failed
                ? failed.reason().getMessage()
                : String.valueOf(node.inspect().value());
    }
}

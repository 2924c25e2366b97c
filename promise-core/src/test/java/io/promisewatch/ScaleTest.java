package io.promisewatch;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Fork;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sizes that would overflow the default stack, or a small heap, if anything recursed or piled up. */
class ScaleTest {
    private static final int MILLION = 1_000_000;

    @AutoClose
    final Rig rig =
            new Rig(builder -> builder.traces(TraceMode.ADAPTIVE), builder -> builder.scheduler(Scheduler.pool()));

    @Test
    void aMillionChainedStepsCompleteAndPassAFailureOn() throws Exception {
        for (boolean fails : List.of(false, true)) {
            Deferred<Integer> source = Promise.defer();
            Promise<Integer> end = source.promise();
            for (int i = 0; i < MILLION; i++) {
                end = end.then(value -> value + 1);
            }
            source.follow(fails ? Promise.reject(new IOException()) : Promise.resolve(0));
            assertThat(end.orElse(-1).await()).isEqualTo(fails ? -1 : MILLION);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMillionNestedAdoptionsComplete(boolean outermostFirst) throws Exception {
        List<Deferred<String>> nest =
                Stream.generate(Promise::<String>defer).limit(MILLION).toList();
        for (int i = 0; i < MILLION - 1; i++) {
            int outer = outermostFirst ? i : MILLION - 2 - i;
            nest.get(outer).follow(nest.get(outer + 1).promise());
        }
        nest.get(MILLION - 1).resolve("innermost");
        assertThat(nest.get(0).promise().await()).isEqualTo("innermost");
        assertThat(nest.stream().map(deferred -> deferred.promise().inspect()).distinct())
                .hasSize(1);
    }

    @Test
    void allOfAMillionCompletes() throws Exception {
        List<Deferred<Integer>> sources =
                Stream.generate(Promise::<Integer>defer).limit(MILLION).toList();
        Promise<List<Integer>> all =
                Promises.all(sources.stream().map(Deferred::promise).toList());
        IntStream.range(0, MILLION).forEach(i -> sources.get(i).resolve(i));
        assertThat(all.await().equals(IntStream.range(0, MILLION).boxed().toList()))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"pool", "direct", "event-loop"})
    void deepNestsOfEveryKindComplete(String scheduler) throws Exception {
        try (Engine engine = Engine.builder().settings(name -> scheduler).build()) {
            Deferred<Integer> source = engine.defer();
            Promise<Integer> end = source.promise();
            for (int i = 0; i < 20_000; i++) {
                end = Promises.any(
                        List.of(Promises.race(List.of(end.named("step").timeout(ofHours(1))))));
            }
            source.resolve(1);
            List<Promise<Integer>> ones = Collections.nCopies(100_000, end);
            assertThat(Promises.reduce(ones, Integer::sum).await()).isEqualTo(100_000);
            assertThat(Promises.map(ones, 1, one -> one).await()).hasSize(100_000);
            assertThat(end.flatMap(one -> countDown(100_000)).await()).isZero();
        }
    }

    /** The pool runs its newest task first. Searching a queue for each would take a quarter of an hour. */
    @Test
    void aMapInAHandlerIsLinearOnAnExecutorThatTakesTasksInReverse() throws Exception {
        ForkJoinPool pool = new ForkJoinPool(1);
        try (Engine engine = Engine.builder().scheduler(Scheduler.of(pool)).build()) {
            Promise<List<Integer>> mapped =
                    engine.resolve(Collections.nCopies(200_000, 1)).flatMap(ones -> Promises.mapEach(ones, one -> one));

            assertThat(mapped.await(ofMinutes(1)).size()).isEqualTo(200_000);
        } finally {
            pool.shutdownNow();
        }
    }

    private static Promise<Integer> countDown(int left) {
        return Promise.resolve(left).flatMap(n -> n == 0 ? Promise.resolve(0) : countDown(n - 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"adaptive", "full"})
    void endlessLoopsOfLargeValuesKeepTheHeapFlat(String traces) throws Exception {
        assertThat(Fork.output(
                        Loops.class,
                        "-Xmx24m",
                        "-Dpromisewatch.traces=" + traces,
                        traces.equals("full") ? "60000" : "600000"))
                .isEqualTo("done\n");
    }

    static final class Loops {
        private static final Deferred<byte[]> NEVER = Promise.defer();

        public static void main(String[] args) throws Exception {
            Promise<byte[]> head = loop(Integer.parseInt(args[0]));
            head.await();
            System.out.println("done");
        }

        private static Promise<byte[]> loop(int left) {
            Promise<byte[]> work = Promise.resolve(left).then(turn -> new byte[1000]);
            return Promises.race(List.of(NEVER.promise().longLived(), work))
                    .flatMap(value -> left == 0 ? Promise.resolve(value) : loop(left - 1));
        }
    }
}

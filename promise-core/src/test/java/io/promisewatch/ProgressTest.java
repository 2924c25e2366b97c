package io.promisewatch;

import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.valueIn;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ProgressTest {
    @AutoClose
    final Rig rig = new Rig();

    final List<Object> seen = new CopyOnWriteArrayList<>();
    final Deferred<String> source = Promise.defer();

    @Test
    void updatesTravelDownTheChainAndAStepMayTransformThem() {
        source.promise()
                .progress(Integer.class, seen::add)
                .then(String::trim)
                .mapProgress(Integer.class, percent -> percent < 50 ? null : percent + "%")
                .progress(Object.class, seen::add);
        source.progress(10);
        source.progress(60);
        source.progress("text");
        assertThat(seen).containsExactly(10, 60, "60%", "text");
    }

    @Test
    void theUpdatesOfAnAdoptedPromiseOrAnInputGoOnToo() {
        Promise.resolve(1).flatMap(one -> source.promise()).progress(String.class, seen::add);
        Promises.all(List.of(source.promise())).progress(String.class, seen::add);
        source.progress("half");
        assertThat(seen).containsExactly("half", "half");
    }

    @Test
    void aHandlersExceptionIsReportedAndDoesNotReject() {
        Promise<String> promise = source.promise()
                .progress(String.class, update -> raise(new IOException(update)))
                .progress(String.class, seen::add);
        source.progress("half");
        source.resolve("done");
        assertThat(valueIn(promise)).isEqualTo("done");
        assertThat(source.progress("late")).isFalse();
        assertThat(seen).containsExactly("half");
        assertThat(rig.verdicts()).containsExactly("UNHANDLED half");
    }

    @Test
    void onAPoolUpdatesComeInOrderAndBeforeTheOutcome() throws Exception {
        try (Rig pool = new Rig(Scheduler.pool())) {
            Deferred<Integer> deferred = pool.engine.defer();
            Promise<Integer> end = deferred.promise()
                    .mapProgress(Integer.class, n -> n + 1)
                    .progress(Integer.class, seen::add)
                    .tap(seen::add);
            IntStream.range(0, 1000).forEach(deferred::progress);
            deferred.resolve(1001);
            end.await();
            assertThat(seen).isEqualTo(IntStream.rangeClosed(1, 1001).boxed().toList());
        }
    }

    @Test
    void aHandlerThatIsTenThousandUpdatesBehindMissesTheNext() throws Exception {
        try (Rig pool = new Rig(Scheduler.pool())) {
            CountDownLatch gate = new CountDownLatch(1);
            Deferred<Integer> deferred = pool.engine.defer();
            Promise<Integer> end = deferred.promise().progress(Integer.class, n -> gate.await());
            assertThat(IntStream.range(0, 10_005).filter(deferred::progress).count())
                    .isEqualTo(10_000);
            gate.countDown();
            deferred.resolve(1);
            assertThat(end.await()).isEqualTo(1);
        }
    }
}

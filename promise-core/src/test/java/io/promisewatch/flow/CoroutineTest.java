package io.promisewatch.flow;

import static io.promisewatch.support.Eventually.eventually;
import static io.promisewatch.support.Outcome.assertPending;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.Scheduler;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CoroutineTest {
    @AutoClose
    private final Rig rig = new Rig(Scheduler.pool());

    @Test
    void aBodyAwaitsPromisesAndOtherStages() throws Exception {
        Promise<Integer> sum = Coroutine.call(
                co -> co.await(Promise.async(() -> 1)) + co.await(CompletableFuture.supplyAsync(() -> 2)));

        assertThat(sum.await()).isEqualTo(3);
    }

    @Test
    void catchSeesTheOriginalExceptionAndHandlesIt() throws Exception {
        Promise<String> caught = Coroutine.call(co -> {
            try {
                return co.await(CompletableFuture.<String>failedFuture(new IOException("boom"))
                        .thenApply(text -> text));
            } catch (IOException e) {
                return e.getMessage();
            }
        });

        assertThat(caught.await()).isEqualTo("boom");
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void aLiftedCoroutineStartsForEachArgument() throws Exception {
        Function<Integer, Promise<Integer>> twice = Coroutine.lift((co, n) -> 2 * co.await(Promise.resolve(n)));

        assertThat(Promises.all(Stream.of(1, 2).map(twice).toList()).await()).containsExactly(2, 4);
    }

    @Test
    void moreCoroutinesThanThereAreThreadsMayWaitForOneAnother() throws Exception {
        assertThat(nested(600).await(ofMinutes(1))).isEqualTo(600);
    }

    private static Promise<Integer> nested(int depth) {
        return Coroutine.call(co -> depth == 0 ? 0 : 1 + co.await(nested(depth - 1)));
    }

    @Test
    void cancellingThrowsAtTheAwaitAndRunsFinally() throws Exception {
        CancellationSource source = new CancellationSource();
        CountDownLatch started = new CountDownLatch(1);
        AtomicReference<String> cleaned = new AtomicReference<>();
        Deferred<String> shared = Promise.defer();
        Promise<String> result = Coroutine.call(source.token(), co -> {
            try {
                started.countDown();
                return co.await(shared.promise());
            } finally {
                cleaned.set(Promise.async(() -> "cleaned").await());
            }
        });
        started.await();
        source.cancel();

        assertThatThrownBy(result::await).isInstanceOf(CancellationException.class);
        assertThat(cleaned).hasValue("cleaned");
        assertPending(shared.promise());
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void aCoroutineThatAwaitsADelayIsNotStuck() throws Exception {
        Promise<Integer> result = Coroutine.call(
                        co -> co.await(Promise.resolve("late").delay(ofHours(1))))
                .then(String::length);
        eventually(() -> assertThat(rig.clock.timers()).isOne());

        assertThat(rig.after(ofMinutes(30))).isEmpty();
        rig.clock.advance(ofMinutes(30));
        assertThat(result.await()).isEqualTo(4);
    }

    @Test
    void itRunsOnAVirtualThreadWhereTheJdkHasThem() throws Exception {
        String thread = Coroutine.call(co -> Thread.currentThread().toString()).await();

        assertThat(thread)
                .startsWith(Runtime.version().feature() >= 21 ? "VirtualThread" : "Thread[promisewatch-async");
    }
}

package io.promisewatch.flow;

import static io.promisewatch.support.Outcome.assertPending;
import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.Pair;
import io.promisewatch.Promise;
import io.promisewatch.Scheduler;
import io.promisewatch.support.Fork;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LoopTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final List<String> calls = new ArrayList<>();

    private <T> T call(String name, T result) {
        calls.add(name);
        return result;
    }

    private <T> Promise<T> slowly(String name, T result) {
        return Promise.resolve(call(name, result)).delay(ofSeconds(1));
    }

    @Test
    void eachTurnAsksTheConditionTheGeneratorAndTheHandlerAndTheResultIsTheLastSeed() {
        Promise<Integer> last = Loop.from(0)
                .until(n -> call("until " + n, n == 2))
                .iterate(n -> call("next " + n, n + 1))
                .forEach(n -> calls.add("each " + n));

        assertThat(valueIn(last)).isEqualTo(2);
        assertThat(calls).containsExactly("until 0", "next 0", "each 0", "until 1", "next 1", "each 1", "until 2");
    }

    @Test
    void eachOfTheThreeIsAwaited() {
        Promise<Integer> last = Loop.from(0)
                .flatUntil(n -> slowly("until", n == 1))
                .flatIterate(n -> slowly("next", n + 1))
                .flatForEach(n -> slowly("each", n));

        for (int second = 1; second <= 4; second++) {
            assertThat(calls).hasSize(second);
            assertPending(last);
            rig.clock.advance(ofSeconds(1));
        }
        assertThat(valueIn(last)).isEqualTo(1);
    }

    @Test
    void unfoldMakesItemsOfAnotherTypeAndMayRunTwice() {
        Loop.Items<Integer, String> stars =
                Loop.from(1).until(n -> n > 2).unfold(n -> new Pair<>("*".repeat(n), n + 1));
        stars.forEach(calls::add);
        stars.forEach(calls::add);
        Promise<Integer> last = Loop.from(5)
                .until(n -> n > 5)
                .flatUnfold(n -> CompletableFuture.completedFuture(new Pair<>("page " + n, n + 1)))
                .forEach(page -> calls.add(page.toUpperCase(Locale.ROOT)));

        assertThat(calls).containsExactly("*", "**", "*", "**", "PAGE 5");
        assertThat(valueIn(last)).isEqualTo(6);
    }

    @Test
    void aThrowInAnyOfTheThreeRejectsAndIsReportedOnce() {
        Loop.from("")
                .until(seed -> raise(new IOException("condition")).isEmpty())
                .iterate(s -> s)
                .forEach(calls::add);
        Loop.from("").iterate(seed -> raise(new IOException("generator"))).forEach(calls::add);
        Loop.from("").iterate(seed -> seed).forEach(seed -> raise(new IOException("handler")));

        assertThat(calls).isEmpty();
        assertThat(rig.verdicts())
                .containsExactlyInAnyOrder("UNHANDLED condition", "UNHANDLED generator", "UNHANDLED handler");
    }

    @Test
    void aNullInPlaceOfAnAnswerOrAPairRejectsAndSaysSo() {
        Promise<Integer> noAnswer = Loop.from(0)
                .flatUntil(n -> Promise.resolve(null))
                .iterate(n -> n)
                .forEach(n -> {});
        Promise<Integer> noPair = Loop.from(0).unfold(n -> null).forEach(n -> {});

        assertThat(reasonOf(noAnswer)).hasMessageContaining("condition");
        assertThat(reasonOf(noPair)).hasMessageContaining("generator");
    }

    @Test
    void aTokenStopsAnEndlessLoopWithoutAlarm() {
        CancellationSource source = new CancellationSource();
        Promise<Integer> loop =
                Loop.from(0).cancelledBy(source.token()).iterate(n -> n + 1).flatForEach(n -> slowly("each", n));

        rig.clock.advance(ofMillis(2500));
        source.cancel();
        rig.clock.advance(ofSeconds(1));

        assertThat(reasonOf(loop)).isInstanceOf(CancellationException.class);
        assertThat(calls).hasSize(3);
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void aNullHandlerThrowsAtTheCall() {
        assertThatNullPointerException()
                .isThrownBy(() -> Loop.from(0).until(null))
                .withMessage("condition is null");
        assertThatNullPointerException()
                .isThrownBy(() -> Loop.from(0).iterate(null))
                .withMessage("generator is null");
        assertThatNullPointerException()
                .isThrownBy(() -> Loop.from(0).iterate(n -> n).forEach(null))
                .withMessage("handler is null");
    }

    @Test
    void anEndlessLoopOnASinglePoolThreadLetsAnotherChainStopIt() throws Exception {
        try (Rig single = new Rig(Scheduler.pool(1))) {
            CancellationSource source = new CancellationSource();
            CountDownLatch running = new CountDownLatch(1);
            Promise<Integer> loop =
                    Loop.from(0).cancelledBy(source.token()).iterate(n -> n + 1).forEach(n -> running.countDown());
            running.await();
            single.engine.resolve(source).then(CancellationSource::cancel);

            assertThatThrownBy(() -> loop.await(ofSeconds(30))).isInstanceOf(CancellationException.class);
        }
    }

    @Test
    void tenMillionTurnsFitInA64MegabyteHeapWithTracesOnAndStarveNobody() throws Exception {
        String output = Fork.output(TenMillion.class, "-Xmx64m", "-Dpromisewatch.scheduler=event-loop");

        assertThat(output).contains("10000000 turns, starved: false");
    }

    /** The loop and a chain from outside share the one thread of the event loop. */
    static final class TenMillion {
        private record Seed(int turn, ByteBuffer ballast) {}

        public static void main(String[] args) throws Exception {
            CountDownLatch running = new CountDownLatch(1);
            AtomicInteger turns = new AtomicInteger();
            Promise<Seed> loop = Loop.from(new Seed(0, ByteBuffer.allocate(0)))
                    .until(seed -> seed.turn() == 10_000_000)
                    .iterate(seed ->
                            new Seed(seed.turn() + 1, ByteBuffer.allocate(seed.turn() % 1000 == 0 ? 100_000 : 0)))
                    .forEach(seed -> {
                        running.countDown();
                        turns.lazySet(seed.turn() + 1);
                    });
            running.await();
            int servedAt = Promise.resolve(turns).then(AtomicInteger::get).await();
            System.out.println(loop.await().turn() + " turns, starved: " + (servedAt == turns.get()));
        }

        private TenMillion() {}
    }
}

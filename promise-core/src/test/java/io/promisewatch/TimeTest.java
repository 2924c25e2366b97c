package io.promisewatch;

import static io.promisewatch.support.Eventually.eventually;
import static io.promisewatch.support.Outcome.assertPending;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.internal.timer.TimerQueue;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TimeTest {
    @AutoClose
    final Rig rig = new Rig();

    final IOException failure = new IOException("down");
    final Deferred<String> source = Promise.defer();

    @Test
    void aDelayBeginsWhenTheValueIsThere() {
        Promise<String> delayed = source.promise().delay(ofMillis(100));
        rig.clock.advance(ofSeconds(5));
        source.resolve("a");
        rig.clock.advance(ofMillis(99));
        assertPending(delayed);
        rig.clock.advance(ofMillis(1));
        assertThat(valueIn(delayed)).isEqualTo("a");
    }

    @Test
    void aFailurePassesADelayAtOnce() {
        assertThat(reasonOf(Promise.reject(failure).delay(ofHours(1)))).isSameAs(failure);
        assertThat(rig.clock.timers()).isZero();
    }

    @Test
    void aTimeoutRejectsWithTheJdksExceptionOrTheGivenReason() {
        Promise<String> plain = source.promise().timeout(ofMillis(250));
        Promise<String> withReason = source.promise().timeout(ofMillis(250), failure);
        rig.clock.advance(ofMillis(249));
        assertPending(plain);
        rig.clock.advance(ofMillis(1));
        assertThat(reasonOf(plain)).isInstanceOf(TimeoutException.class).hasMessage("timed out after 250 ms");
        assertThat(reasonOf(withReason)).isSameAs(failure);
        assertPending(source.promise());
    }

    @Test
    void aTimerGoesAsSoonAsItsPromiseSettles() {
        Promise<String> promise = source.promise().timeout(ofHours(1));
        assertThat(rig.clock.timers()).isOne();
        source.resolve("a");
        assertThat(valueIn(promise)).isEqualTo("a");
        assertThat(rig.clock.timers()).isZero();
    }

    @Test
    void aMillionTwelveHourTimeoutsThatFailAtOnceLeaveNoTimer() {
        try (Monitor monitor = Monitor.builder().shutdownHook(false).build();
                Engine engine = Engine.builder()
                        .scheduler(Scheduler.direct())
                        .monitor(monitor)
                        .build()) {
            int before = TimerQueue.INSTANCE.size();
            for (int i = 0; i < 1_000_000; i++) {
                Deferred<String> deferred = engine.defer();
                deferred.promise().timeout(ofHours(12)).orElse("");
                deferred.reject(failure);
            }
            assertThat(TimerQueue.INSTANCE.size()).isLessThanOrEqualTo(before);
            assertThat(monitor.totals().rejections()).isEqualTo(1_000_000);
        }
    }

    @Test
    void realTimersFireInTheOrderOfTheirTimesAndNeverEarly() {
        List<Integer> fired = new CopyOnWriteArrayList<>();
        CountDownLatch allSet = new CountDownLatch(1);
        EngineClock clock = EngineClock.system();
        long start = clock.nanoTime();
        clock.schedule(0, () -> Promise.attempt(() -> allSet.await(1, TimeUnit.MINUTES)));
        clock.schedule(ofMillis(1).toNanos(), () -> fired.add(1));
        clock.schedule(ofHours(1).toNanos(), () -> fired.add(-1)).cancel();
        clock.schedule(ofMillis(2).toNanos(), () -> fired.add(-2)).cancel();
        clock.schedule(ofMillis(30).toNanos(), () -> fired.add(clock.nanoTime() - start >= 30_000_000 ? 2 : -3));
        allSet.countDown();
        eventually(() -> assertThat(fired).containsExactly(1, 2));
    }

    @Test
    void aDurationTooLongForNanosecondsMeansForEver() {
        Promise<String> promise = source.promise().timeout(ofSeconds(Long.MAX_VALUE));
        rig.clock.advance(Duration.ofDays(10_000));
        assertPending(promise);
    }
}

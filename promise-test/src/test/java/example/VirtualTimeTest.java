package example;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.Deferred;
import io.promisewatch.Engine;
import io.promisewatch.EngineClock;
import io.promisewatch.Promise;
import io.promisewatch.Snapshot;
import io.promisewatch.flow.Coroutine;
import io.promisewatch.flow.Poll;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.test.PromiseWatchExtension;
import io.promisewatch.test.VirtualTime;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(PromiseWatchExtension.class)
class VirtualTimeTest {
    @Test
    void anHourLongTimeoutFiresOnTheHour(VirtualTime time) {
        Promise<Object> answer = Promise.defer().promise().longLived().timeout(ofHours(1));

        time.advance(ofHours(1).minusNanos(1));
        assertThat(answer.inspect()).isInstanceOf(Snapshot.Pending.class);
        time.advance(Duration.ofNanos(1));
        assertThatThrownBy(() -> answer.await(Duration.ZERO)).hasMessage("timed out after 3600 s");
        assertThat(time.timers()).isZero();
    }

    @Test
    void timersThatHandlersStartRunInTheSameAdvance(VirtualTime time) {
        AtomicInteger attempts = new AtomicInteger();
        Poll.flatCall(() -> Promise.async(attempts::incrementAndGet))
                .every(ofMinutes(1))
                .until(n -> false);

        time.advance(ofHours(2));

        assertThat(attempts).hasValue(121);
    }

    @Test
    void theClockWaitsForACoroutineToReachItsNextAwait(VirtualTime time) {
        List<Long> minutes = new CopyOnWriteArrayList<>();
        Coroutine.call(co -> {
            for (int i = 0; i < 50; i++) {
                co.await(Promise.resolve(i).delay(ofMinutes(1)));
                minutes.add(time.elapsed().toMinutes());
            }
            return minutes;
        });

        time.advance(ofHours(1));

        assertThat(minutes)
                .isEqualTo(IntStream.rangeClosed(1, 50).asLongStream().boxed().toList());
    }

    @Test
    void workThatIsBlockedOnASocketDoesNotHoldTheClock(VirtualTime time) throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Promise<?> call = Promise.async(server::accept).longLived().timeout(ofHours(1));

            assertThatThrownBy(() -> time.await(call)).isInstanceOf(TimeoutException.class);
        }
    }

    @Test
    void awaitMovesTheClockJustFarEnough(VirtualTime time) throws Exception {
        Promise.resolve("later").delay(ofHours(9));

        assertThat(time.await(Promise.resolve("sooner").delay(ofHours(3)))).isEqualTo("sooner");
        assertThat(time.elapsed()).isEqualTo(ofHours(3));
        assertThat(time.timers()).isOne();
    }

    @Test
    void theMonitorsThresholdsGoByTheVirtualClock(VirtualTime time) {
        Deferred<String> silent = Promise.defer();
        silent.promise().then(String::length);

        time.advance(ofSeconds(31));

        assertThat(time.engine()
                        .monitor()
                        .totals()
                        .incidents(IncidentKind.STUCK)
                        .open())
                .isOne();
        silent.resolve("");
    }

    @Test
    void itWorksWithoutTheExtensionAndGivesTheEngineBack() throws Exception {
        Engine before = Engine.current();
        try (VirtualTime time = VirtualTime.start()) {
            assertThat(time.await(Promise.resolve(1).delay(Duration.ofDays(365))))
                    .isOne();
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> time.advance(ofSeconds(-1)))
                    .withMessageStartingWith("duration");
        }
        assertThat(Engine.current()).isSameAs(before);
    }

    @Test
    void aRunawayOfTimersIsAnErrorAndNoHang(VirtualTime time) {
        EngineClock clock = time.engine().clock();
        clock.schedule(0, new Runnable() {
            @Override
            public void run() {
                clock.schedule(0, this);
            }
        });

        assertThatIllegalStateException()
                .isThrownBy(() -> time.advance(ofSeconds(1)))
                .withMessageContaining("100000 timers");
    }
}

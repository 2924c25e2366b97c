package io.promisewatch.flow;

import static io.promisewatch.support.Outcome.assertPending;
import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.monitor.Incident;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RetryTest {
    @AutoClose
    final Rig rig = new Rig();

    /** The clock's milliseconds at each attempt. */
    final List<Long> times = new ArrayList<>();

    private String failUntil(int success) throws IOException {
        times.add(rig.clock.nanoTime() / 1_000_000);
        if (times.size() < success) {
            throw new IOException("attempt " + times.size());
        }
        return "done";
    }

    private String fail() throws IOException {
        return failUntil(Integer.MAX_VALUE);
    }

    @Test
    void theFirstValueEndsItAndTheFailuresBeforeAreHandled() {
        Promise<String> result = Retry.attempts(5).call(() -> failUntil(3));

        assertThat(rig.after(ofHours(1))).isEmpty();
        assertThat(valueIn(result)).isEqualTo("done");
        assertThat(times).containsExactly(0L, 100L, 300L);
    }

    @Test
    void pausesGrowByTheFactorUpToTheLongest() {
        Retry.attempts(5)
                .backoff(ofMillis(10), ofMillis(100), 3)
                .call(this::fail)
                .orElse("");
        rig.clock.advance(ofHours(1));

        assertThat(times).containsExactly(0L, 10L, 40L, 130L, 230L);
    }

    @Test
    void jitterShortensEachPauseByUpToItsFraction() {
        Retry.attempts(200)
                .backoff(ofSeconds(1), ofSeconds(1))
                .jitter(0.25)
                .call(this::fail)
                .orElse("");
        rig.clock.advance(ofHours(1));

        List<Long> pauses = IntStream.range(1, 200)
                .mapToObj(i -> times.get(i) - times.get(i - 1))
                .toList();
        assertThat(pauses)
                .allMatch(pause -> pause >= 749 && pause <= 1001)
                .anyMatch(pause -> pause < 850)
                .anyMatch(pause -> pause > 900);
    }

    @Test
    void theLastFailureKeepsTheEarlierOnesAndIsTheOneReport() {
        Promise<String> result = rig.keep(Retry.attempts(3).call(this::fail)); // retried
        rig.clock.advance(ofHours(1));

        assertThat(reasonOf(result).getSuppressed())
                .extracting(Throwable::getMessage)
                .containsExactly("attempt 1", "attempt 2");
        Incident incident = rig.onlyIncident();
        assertThat(incident.message()).isEqualTo("attempt 3");
        assertThat(Lines.steps(incident)).containsExactly("retried");
    }

    @Test
    void manyAttemptsKeepTheFirstFailureAndTheLatestInConstantStack() {
        Promise<String> result =
                Retry.attempts(10_000).backoff(Duration.ZERO, Duration.ZERO).call(this::fail);
        rig.clock.advance(Duration.ZERO);

        assertThat(reasonOf(result).getSuppressed())
                .extracting(Throwable::getMessage)
                .hasSize(16)
                .startsWith("attempt 1", "attempt 9985")
                .endsWith("attempt 9999");
    }

    @Test
    void oneExceptionThatIsThrownEveryTimeDoesNotSuppressItself() {
        IOException constant = new IOException();
        Promise<Object> result = Retry.attempts(3).flatCall(() -> CompletableFuture.failedFuture(constant));
        rig.clock.advance(ofHours(1));

        assertThat(reasonOf(result)).isSameAs(constant).hasNoSuppressedExceptions();
    }

    @Test
    void onlyFailuresThatMeetTheConditionAreRetried() {
        Promise<String> result = Retry.attempts(5)
                .when(IOException.class)
                .call(() -> times.isEmpty() ? fail() : raise(new TimeoutException()));
        rig.clock.advance(ofHours(1));

        assertThat(reasonOf(result)).isInstanceOf(TimeoutException.class);
        assertThat(reasonOf(result).getSuppressed()).hasSize(1);
        for (Throwable fatal : List.of(new AssertionError(), new InterruptedException(), new CancellationException())) {
            assertThat(reasonOf(Retry.attempts(5).flatCall(() -> Promise.reject(fatal))))
                    .isSameAs(fatal);
        }
    }

    @Test
    void aConditionThatThrowsEndsItAndKeepsTheFailure() {
        Promise<String> result = Retry.attempts(5)
                .when(failure -> raise(new IllegalStateException("broken")).isEmpty())
                .call(this::fail);

        assertThat(reasonOf(result)).hasMessage("broken");
        assertThat(reasonOf(result).getSuppressed())
                .extracting(Throwable::getMessage)
                .containsExactly("attempt 1");
    }

    @Test
    void cancellingEndsAPauseAtOnceAndWaitsForAnAttempt() {
        CancellationSource source = new CancellationSource();
        Retry retry = Retry.attempts(5).cancelledBy(source.token());
        Deferred<String> attempt = Promise.defer();
        Promise<String> pausing = retry.call(this::fail);
        Promise<String> trying = retry.flatCall(attempt::promise);

        source.cancel();

        assertThat(reasonOf(pausing)).isInstanceOf(CancellationException.class);
        assertThat(reasonOf(pausing).getSuppressed()).hasSize(1);
        assertPending(trying);
        attempt.reject(new IOException());
        assertThat(reasonOf(trying)).isInstanceOf(CancellationException.class);
        assertThat(reasonOf(retry.call(this::fail))).isInstanceOf(CancellationException.class);
        assertThat(times).hasSize(1);
        assertThat(rig.clock.timers()).isZero();
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void aBadArgumentThrowsAtTheCall() {
        Retry retry = Retry.attempts(1);

        assertThatThrownBy(() -> Retry.attempts(0)).hasMessage("limit is less than 1: 0");
        assertThatThrownBy(() -> retry.backoff(ofSeconds(2), ofSeconds(1)))
                .hasMessageStartingWith("longest is shorter");
        assertThatThrownBy(() -> retry.backoff(ofSeconds(1), ofSeconds(2), 0.5))
                .hasMessageStartingWith("factor is not");
        assertThatThrownBy(() -> retry.jitter(Double.NaN)).hasMessageStartingWith("fraction is not");
        assertThatThrownBy(() -> retry.call(null)).hasMessage("task is null");
    }
}

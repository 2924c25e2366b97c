package io.promisewatch.flow;

import static io.promisewatch.support.Eventually.eventually;
import static io.promisewatch.support.Outcome.assertPending;
import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.Deferred;
import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PollTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final CancellationSource source = new CancellationSource();
    private final List<Long> attemptedAt = new ArrayList<>();

    private int attempt() {
        attemptedAt.add(Duration.ofNanos(rig.clock.nanoTime()).toSeconds());
        return attemptedAt.size();
    }

    @Test
    void itRepeatsAtAFixedIntervalUntilTheConditionHolds() {
        Promise<Integer> third = Poll.call(this::attempt).every(ofSeconds(5)).until(n -> n == 3);
        rig.clock.advance(ofMinutes(1));

        assertThat(valueIn(third)).isEqualTo(3);
        assertThat(attemptedAt).containsExactly(0L, 5L, 10L);
        assertThat(rig.clock.timers()).isZero();
    }

    @Test
    void itTakesAFirstDelayAndComputesItsPauses() {
        Poll.call(this::attempt)
                .after(ofSeconds(7))
                .every((attempts, last) -> ofSeconds(10L * attempts + last))
                .until(n -> n == 3);
        rig.clock.advance(ofMinutes(1));

        assertThat(attemptedAt).containsExactly(7L, 18L, 40L);
    }

    @Test
    void aPauseBeginsWhenTheTaskAndTheConditionHaveAnswered() {
        Poll.flatCall(() -> Promise.resolve(attempt()).delay(ofSeconds(10)))
                .flatUntil(n -> Promise.resolve(n == 2).delay(ofSeconds(5)));
        rig.clock.advance(ofMinutes(1));

        assertThat(attemptedAt).containsExactly(0L, 16L);
    }

    @Test
    void theResultsThatFallShortAreProgress() {
        List<Integer> updates = new ArrayList<>();
        Poll.call(this::attempt).after(ofSeconds(1)).until(n -> n == 4).progress(Integer.class, updates::add);
        rig.clock.advance(ofMinutes(1));

        assertThat(updates).containsExactly(1, 2, 3);
    }

    @Test
    void anyThrowRejects() {
        Poll.call(() -> attempt() < 2 ? "" : raise(new IOException("task"))).until(text -> false);
        Poll.call(() -> 1).until(n -> raise(new IOException("condition")).isEmpty());
        Poll.call(() -> 1).flatUntil(n -> Promise.reject(new IOException("its stage")));
        Poll.call(() -> 1).every((attempts, last) -> ofSeconds(-1)).until(n -> false);
        rig.clock.advance(ofSeconds(1));

        assertThat(rig.verdicts())
                .containsExactlyInAnyOrder(
                        "UNHANDLED task",
                        "UNHANDLED condition",
                        "UNHANDLED its stage",
                        "UNHANDLED the computed interval is negative: PT-1S");
        assertThat(rig.clock.timers()).isZero();
    }

    @Test
    void cancellingEndsAPauseAtOnceAndLeavesNoTimer() {
        Poll<Integer> poll = Poll.call(this::attempt).every(ofHours(1)).cancelledBy(source.token());
        Promise<Integer> pausing = poll.until(n -> false);
        Promise<Integer> notBegun = poll.after(ofHours(1)).until(n -> false);
        source.cancel();

        assertThat(reasonOf(pausing)).isInstanceOf(CancellationException.class);
        assertThat(reasonOf(notBegun)).isInstanceOf(CancellationException.class);
        assertThat(reasonOf(poll.until(n -> true))).isInstanceOf(CancellationException.class);
        assertThat(attemptedAt).hasSize(1);
        assertThat(rig.clock.timers()).isZero();
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void aRunningPollIsNotStuck() {
        Promise<String> waiter =
                Poll.call(this::attempt).every(ofMinutes(5)).until(n -> false).then(String::valueOf);

        for (int i = 0; i < 10; i++) {
            assertThat(rig.after(ofMinutes(2))).isEmpty();
        }
        assertPending(waiter);
    }

    @Test
    void aTaskThatNeverAnswersIsStuckOnce() {
        Deferred<Integer> silent = Promise.defer();
        Poll.flatCall(silent::promise).until(n -> true);

        assertThat(rig.after(ofMinutes(1))).extracting(Incident::kind).containsExactly(IncidentKind.STUCK);
        silent.resolve(1);
    }

    @Test
    void closingItsEngineEndsAPoll() throws Exception {
        Promise<Integer> poll;
        try (Engine engine = Engine.builder()
                        .scheduler(Scheduler.direct())
                        .monitor(rig.monitor)
                        .build();
                Engine.Registration bound = engine.bind()) {
            poll = Poll.call(this::attempt).every(ofHours(1)).until(n -> false);
        }

        assertThatThrownBy(() -> poll.await(ofSeconds(30))).isInstanceOf(CancellationException.class);
    }

    @Test
    void aBadArgumentThrowsAtTheCall() {
        Poll<Integer> poll = Poll.call(this::attempt);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> poll.every(ofSeconds(-1)))
                .withMessageStartingWith("interval");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> poll.after(ofSeconds(-1)))
                .withMessageStartingWith("firstDelay");
        assertThatNullPointerException().isThrownBy(() -> poll.until(null)).withMessage("condition is null");
        assertThatNullPointerException().isThrownBy(() -> Poll.call(null)).withMessage("task is null");
    }

    @Test
    void aHandlerThatStartsAPollMissesNoUpdateThoughTheExecutorIsQuicker() {
        List<Integer> updates = new CopyOnWriteArrayList<>();
        Executor quick = task -> CompletableFuture.runAsync(task, work -> new Thread(work).start())
                .join();
        try (Rig own = new Rig(Scheduler.of(quick))) {
            Promise.resolve(1)
                    .flatMap(one -> Poll.call(() -> one).until(n -> false).progress(Integer.class, updates::add));

            eventually(() -> assertThat(updates).containsExactly(1));
        }
    }
}

package io.promisewatch.flow;

import static io.promisewatch.support.Eventually.assertCollected;
import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CancellationTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final CancellationSource source = new CancellationSource();
    private final CancellationToken token = source.token();
    private final List<String> ran = new CopyOnWriteArrayList<>();

    @Test
    void onlyTheFirstCancelCounts() {
        token.throwIfCancelled();
        assertThat(token.isCancelled()).isFalse();

        assertThat(source.cancel()).isTrue();
        assertThat(source.cancel()).isFalse();
        assertThatThrownBy(token::throwIfCancelled).isInstanceOf(CancellationException.class);
    }

    @Test
    void aChainStopsAtItsNextStepAndRunsItsCleanUps() {
        Deferred<String> input = Promise.defer();
        Promise<Boolean> chain = input.promise()
                .then(token.step(text -> text.length()))
                .tap(length -> source.cancel())
                .flatMap(token.step(length -> Promise.resolve(ran.add("late " + length))))
                .ensure(() -> ran.add("clean-up"));
        input.resolve("abc");

        assertThat(reasonOf(chain)).isInstanceOf(CancellationException.class);
        assertThat(ran).containsExactly("clean-up");
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void oneConsumerNeverCancelsAnothersPromise() {
        Deferred<String> shared = Promise.defer();
        Promise<String> mine = token.watch(shared.promise());
        Promise<String> theirs = new CancellationSource().token().watch(shared.promise());
        source.cancel();

        assertThat(reasonOf(mine)).isInstanceOf(CancellationException.class);
        shared.resolve("value");
        assertThat(valueIn(theirs)).isEqualTo("value");
    }

    @Test
    void aWatchedFailureIsAnAlarmBeforeTheCancellationAndDiscardedAfterIt() {
        CompletableFuture<String> late = new CompletableFuture<>();
        token.watch(Promise.reject(new IOException("early")));
        token.watch(late);
        source.cancel();
        late.completeExceptionally(new IOException("late"));

        assertThat(rig.verdicts()).containsExactlyInAnyOrder("UNHANDLED early", "DISCARDED late by watch");
    }

    @Test
    void whatIsNoLongerAwaitedIsNotStuck() {
        Deferred<String> abandoned = Promise.defer();
        token.watch(abandoned.promise()).then(String::length);
        source.cancel();

        assertThat(rig.after(ofMinutes(5))).isEmpty();
        abandoned.resolve("");
    }

    @Test
    void cleanUpsRunInOrderUnlessWithdrawnAndOneThatThrowsIsReported() {
        token.onCancel(() -> ran.add("first"));
        token.onCancel(() -> raise(new IOException("broken")));
        token.onCancel(() -> ran.add("withdrawn")).close();
        token.onCancel(() -> ran.add("last"));
        assertThat(rig.after(ofMinutes(5))).isEmpty();

        source.cancel();
        token.onCancel(() -> ran.add("afterwards"));

        assertThat(ran).containsExactly("first", "last", "afterwards");
        assertThat(rig.verdicts()).containsExactly("UNHANDLED broken");
    }

    @Test
    void aDelayEndsOnTimeOrWithItsToken() {
        Promise<Void> brief = token.delay(ofSeconds(1));
        Promise<Void> lengthy = token.delay(ofHours(1));
        rig.clock.advance(ofSeconds(1));
        source.cancel();

        assertThat(valueIn(brief)).isNull();
        assertThat(reasonOf(lengthy)).isInstanceOf(CancellationException.class);
        assertThat(rig.clock.timers()).isZero();
    }

    @Test
    void aTokenKeepsNothingOfWhatHasEnded() {
        assertCollected(valueOfEndedWork());
        assertThat(token.isCancelled()).isFalse();
    }

    private WeakReference<Object> valueOfEndedWork() {
        Object value = new Object();
        Deferred<Object> work = Promise.defer();
        Guard guard = Guard.of(1);
        guard.flatCall(token, () -> token.watch(work.promise()));
        Poll.call(() -> value).cancelledBy(token).after(ofSeconds(1)).until(value::equals);
        work.resolve(value);
        rig.clock.advance(ofSeconds(1));
        return new WeakReference<>(value);
    }

    private <T> Promise<T> cancelledOnceStarted(ThrowingFunction<InterruptedException, T> onInterrupt)
            throws InterruptedException {
        CountDownLatch started = new CountDownLatch(1);
        AtomicReference<InterruptedException> caught = new AtomicReference<>();
        Promise<T> work = token.async(() -> {
            started.countDown();
            try {
                new CountDownLatch(1).await();
            } catch (InterruptedException e) {
                caught.set(e);
            }
            return Promise.resolve(caught.get()).then(onInterrupt).await();
        });
        started.await();
        source.cancel();
        return work;
    }

    @Test
    void asyncWorkIsInterruptedWithoutAnIncident() throws Exception {
        Promise<String> work = cancelledOnceStarted(interrupt -> raise(new IllegalStateException(interrupt)));

        assertThatThrownBy(work::await).isInstanceOf(CancellationException.class);
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void anotherFailureOfInterruptedWorkIsDiscarded() throws Exception {
        Promise<String> work = cancelledOnceStarted(interrupt -> raise(new SocketTimeoutException("no answer")));

        assertThatThrownBy(work::await).isInstanceOf(CancellationException.class);
        assertThat(rig.verdicts()).containsExactly("DISCARDED no answer by async");
    }

    @Test
    void workThatFinishesAllTheSameKeepsItsValue() throws Exception {
        assertThat(cancelledOnceStarted(interrupt -> "saved").await()).isEqualTo("saved");
    }

    @Test
    void theInterruptDoesNotOutliveItsTaskAndCancelledWorkDoesNotBegin() {
        try (Rig inline = new Rig(monitor -> {}, engine -> engine.asyncExecutor(Runnable::run))) {
            Promise<Boolean> interrupted =
                    token.async(() -> source.cancel() && Thread.currentThread().isInterrupted());

            assertThat(valueIn(interrupted)).isTrue();
            assertThat(Thread.interrupted()).isFalse();
            assertThat(reasonOf(token.async(() -> ran.add("late")))).isInstanceOf(CancellationException.class);
            assertThat(ran).isEmpty();
        }
    }
}

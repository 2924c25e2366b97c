package io.promisewatch;

import static io.promisewatch.support.Eventually.eventually;
import static io.promisewatch.support.Outcome.assertPending;
import static io.promisewatch.support.Outcome.raise;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.promisewatch.monitor.Counts;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class EndingTest {
    @AutoClose
    final Rig rig = new Rig();

    final IOException failure = new IOException("down");
    final List<Object> seen = new ArrayList<>();
    final List<Throwable> uncaught = new ArrayList<>();

    @BeforeEach
    void catchUncaught() {
        Thread.currentThread().setUncaughtExceptionHandler((thread, thrown) -> uncaught.add(thrown));
    }

    @AfterEach
    void stopCatching() {
        Thread.currentThread().setUncaughtExceptionHandler(null);
    }

    @Test
    void whatEscapesDoneIsLostAtOnceAndUncaught() {
        Promise.reject(failure).done();
        assertThat(uncaught).containsExactly(failure);
        assertThat(rig.counts(IncidentKind.UNHANDLED)).isEqualTo(new Counts(0, 0, 1));
    }

    @Test
    void doneLosesAFailureThatWasReportedAlreadyUnderItsNumber() {
        Promise<String> promise = Promise.reject(failure);
        rig.afterGrace();
        promise.done();
        assertThat(rig.counts(IncidentKind.UNHANDLED)).isEqualTo(new Counts(0, 0, 1));
    }

    @Test
    void doneLosesAFailureEvenIfAnotherBranchHandledIt() {
        Promise<String> promise = Promise.reject(failure);
        promise.orElse("");
        promise.done();
        assertThat(rig.counts(IncidentKind.UNHANDLED)).isEqualTo(new Counts(0, 0, 1));
    }

    @Test
    void doneGivesTheOutcomeToItsHandlers() {
        Promise.resolve("a").done(seen::add);
        Promise.resolve("b").done(seen::add, seen::add);
        Promise.reject(failure).done(seen::add, seen::add);
        Promise.reject(new CancellationException()).done();
        assertThat(seen).containsExactly("a", "b", failure);
        assertThat(uncaught).isEmpty();
        assertThat(rig.verdicts()).isEmpty();

        Promise.resolve("c").done(value -> raise(failure), seen::add);
        assertThat(uncaught).containsExactly(failure);
    }

    @Test
    void awaitThrowsTheOriginalExceptionAndHandlesIt() {
        assertThatThrownBy(Promise.reject(failure).thenApply(value -> value)::await)
                .isSameAs(failure);
        assertThat(failure.getSuppressed()).isEmpty();
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void anAwaitThatTimesOutNeitherChangesNorHandlesThePromise() {
        Deferred<String> deferred = Promise.defer();
        assertThatThrownBy(() -> deferred.promise().await(ofMillis(1))).isInstanceOf(TimeoutException.class);
        assertPending(deferred.promise());
        deferred.reject(failure);
        assertThat(rig.verdicts()).containsExactly("UNHANDLED down");
    }

    @Test
    void anAwaitThatIsInterruptedHandlesNothing() {
        Deferred<String> deferred = Promise.defer();
        Thread.currentThread().interrupt();
        assertThatThrownBy(deferred.promise()::await).isInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isFalse();
        deferred.reject(failure);
        assertThat(rig.verdicts()).containsExactly("UNHANDLED down");
    }

    @Test
    void aThreadThatAwaitsHandlesAFailureBeforeItWakes() throws Exception {
        Deferred<String> cleanUp = Promise.defer();
        Promise<Object> promise = Promise.reject(failure).flatEnsure(cleanUp::promise);
        Promise<Thread> waiter = Promise.create(started -> Promise.async(() -> {
            started.resolve(Thread.currentThread());
            return catchThrowable(promise::await);
        }));
        Thread thread = waiter.await();
        eventually(() -> assertThat(thread.getState()).isEqualTo(Thread.State.WAITING));
        rig.afterGrace();
        cleanUp.resolve("");
        assertThat(rig.verdicts()).isEmpty();
    }
}

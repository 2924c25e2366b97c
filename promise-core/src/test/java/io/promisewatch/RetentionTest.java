package io.promisewatch;

import static io.promisewatch.support.Eventually.afterCollection;
import static io.promisewatch.support.Eventually.assertCollected;
import static io.promisewatch.support.Outcome.raise;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RetentionTest {
    @AutoClose
    final Rig rig = new Rig();

    final Deferred<Object> source = Promise.defer();
    final List<Object> kept = new ArrayList<>();

    private WeakReference<Object> captureIn(Function<Object, Promise<?>> attach) {
        Object captured = new Object();
        kept.add(attach.apply(captured));
        return new WeakReference<>(captured);
    }

    @Test
    void aSettledPromiseDropsItsHandlers() {
        WeakReference<Object> ran = captureIn(object -> source.promise().then(object::equals));
        WeakReference<Object> passedBy = captureIn(object -> source.promise().otherwise(object::equals));
        WeakReference<Object> mapper = captureIn(object -> Promises.map(List.of(source.promise()), object::equals));
        source.resolve(1);
        List.of(ran, passedBy, mapper).forEach(reference -> assertCollected(reference));
    }

    @Test
    void aPromiseKeepsNoValueFromFurtherUp() {
        assertCollected(captureIn(object -> Promise.resolve(object).then(value -> 1)));
        assertCollected(
                captureIn(object -> Promises.all(List.of(Promise.resolve(object), Promise.reject(new IOException())))));
    }

    @Test
    void aRaceUnhooksFromALoserThatNeverSettles() {
        assertCollected(captureIn(object -> Promises.race(List.of(source.promise(), Promise.resolve(object)))
                .thenReturn(1)));
        for (int i = 0; i < 10_000; i++) {
            source.promise().timeout(ofMillis(1)).orElse(1);
            rig.clock.advance(ofMillis(1));
        }
        assertThat(Stream.iterate(source.source.lastWaiter(), Objects::nonNull, waiter -> waiter.next)
                        .count())
                .isLessThan(100);
    }

    @Test
    void aFutureThatItsHolderHasCompletedLeavesItsPromise() {
        List<Consumer<CompletableFuture<Object>>> endings = List.of(
                future -> future.cancel(true),
                future -> future.complete(1),
                future -> future.completeExceptionally(new TimeoutException()));
        for (Consumer<CompletableFuture<Object>> ending : endings) {
            for (int i = 0; i < 1_000; i++) {
                ending.accept(source.promise().toCompletableFuture());
            }
            WeakReference<CompletableFuture<Object>> last =
                    new WeakReference<>(source.promise().toCompletableFuture());
            ending.accept(last.get());

            assertCollected(last);
            assertThat(Stream.iterate(source.source.lastWaiter(), Objects::nonNull, waiter -> waiter.next)
                            .count())
                    .isLessThan(10);
        }

        assertThat(rig.after(ofHours(1))).isEmpty();
        source.reject(new IOException("late"));
        assertThat(rig.verdicts()).containsExactly("DISCARDED late by toCompletableFuture");
    }

    @Test
    void aFutureKeepsNoPromiseFromBeingLost() {
        rig.keep(Promise.defer().promise().toCompletableFuture());

        afterCollection(() -> assertThat(rig.counts(IncidentKind.STUCK).lost()).isOne());
    }

    @Test
    void theMonitorKeepsNeitherValueNorExceptionOfAnOpenIncident() {
        WeakReference<Object> value = captureIn(object -> {
            Promise.resolve(object).then(same -> raise(new IOException(same.toString())));
            return null;
        });
        IOException failure = new IOException();
        WeakReference<Object> exception = new WeakReference<>(failure);
        Promise.reject(failure);
        failure = null;
        assertThat(rig.afterGrace()).hasSize(2);
        assertCollected(value);
        assertCollected(exception);
    }

    @Test
    void theMonitorLetsGoOfWhatHasSettledOrBeenHandled() {
        try (Rig still = new Rig()) {
            // Pending, so that the entries beside it in the monitor are not dropped along with their chunk.
            still.keep(Promise.defer());
            still.keep(Promise.reject(new IOException()));
            assertCollected(captureIn(object -> {
                Promise.create(resolver -> resolver.resolve(object));
                Promise.reject(new Carrier(object)).orElse(1);
                return null;
            }));
        }
    }

    @Test
    void aFailureWhoseExceptionHoldsItsPromiseCanStillBeLost() {
        for (String message : List.of("small", "x".repeat(20_000))) {
            Deferred<Object> own = Promise.defer();
            own.promise().handleLater();
            own.reject(new IOException(message, new Carrier(own)));
        }
        afterCollection(() -> {
            rig.afterGrace();
            assertThat(rig.counts(IncidentKind.UNHANDLED).lost()).isEqualTo(2);
        });
    }

    @Test
    void aContextThatHoldsThePromiseDoesNotKeepItFromBeingLost() {
        AtomicReference<List<Object>> request = new AtomicReference<>();
        try (Rig requests = new Rig(
                builder -> {},
                builder -> builder.contextPropagator(() -> {
                    List<Object> attributes = request.get();
                    return () -> attributes::clear;
                }))) {
            request.set(new ArrayList<>());
            request.get().add(Promise.reject(new IOException()).handleLater());
            request.get()
                    .add(Promise.create(resolver -> request.get().add(resolver)).then(value -> value));
            request.set(null);
            afterCollection(() -> {
                requests.afterGrace();
                assertThat(requests.monitor.totals().incidents().lost()).isEqualTo(2);
            });
        }
    }

    @SuppressWarnings({"serial", "UnusedVariable"})
    private static final class Carrier extends Exception {
        final transient Object cargo;

        Carrier(Object cargo) {
            this.cargo = cargo;
        }
    }
}

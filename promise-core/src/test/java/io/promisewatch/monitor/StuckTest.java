package io.promisewatch.monitor;

import static io.promisewatch.monitor.IncidentKind.STUCK;
import static io.promisewatch.support.Eventually.afterCollection;
import static io.promisewatch.support.Eventually.assertCollected;
import static io.promisewatch.support.Eventually.eventually;
import static io.promisewatch.support.Outcome.assertPending;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.monitor.trace.Segment;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class StuckTest {
    private static final Duration THRESHOLD = ofSeconds(30);

    @AutoClose
    final Rig rig = new Rig();

    final Deferred<String> source = Promise.defer(); // made

    @Test
    void aSourceWithWaitersIsOneIncidentThatSaysWhereItWasMadeAndWhoWaits() {
        Promise<String> first = source.promise().then(String::trim); // first waiter
        first.then(String::trim); // second waiter
        source.promise().otherwise(reason -> ""); // third waiter
        assertThat(rig.after(THRESHOLD.minusSeconds(1))).isEmpty();
        Incident incident = rig.onlyIncident();
        assertThat(Lines.steps(incident)).containsExactly("made");
        assertThat(Lines.of(incident, Segment.Role.WAITER))
                .containsExactly("first waiter", "second waiter", "third waiter");
        assertThat(rig.after(ofHours(1))).hasSize(1);

        source.resolve("at last");
        assertThat(rig.counts(STUCK)).isEqualTo(new Counts(0, 1, 0));
        assertThat(rig.log.headlines())
                .containsExactly("WARNING Stuck promise [1] pending for 30 s", "WARNING Resumed stuck promise [1]");
    }

    @Test
    void aThreadThatAwaitsIsShownWithItsStack() throws Exception {
        Thread waiter =
                new Thread(() -> Promise.attempt(() -> source.promise().await()).orElse("")); // awaits
        waiter.start();
        eventually(() -> assertThat(waiter.getState()).isEqualTo(Thread.State.WAITING));
        assertThat(Lines.of(rig.after(THRESHOLD).get(0), Segment.Role.WAITER)).containsExactly("awaits");
        waiter.interrupt();
        waiter.join();
        assertThat(rig.counts(STUCK)).isEqualTo(new Counts(0, 1, 0));
    }

    @Test
    void theTimeCountsFromTheFirstWaiter() {
        assertThat(rig.after(ofHours(1))).isEmpty();
        source.promise().then(String::trim);
        assertThat(rig.after(THRESHOLD.minusSeconds(1))).isEmpty();
        assertThat(rig.afterGrace()).hasSize(1);
    }

    @Test
    void aRunningDelayIsNotStuck() {
        Promise.resolve(1).delay(ofHours(2)).then(one -> one);
        assertThat(rig.after(ofHours(1))).isEmpty();
    }

    @Test
    void aWaiterThatHasTimedOutWaitsNoLonger() {
        source.promise().timeout(ofSeconds(1)).orElse("");
        assertThat(rig.after(ofHours(1))).isEmpty();
    }

    @Test
    void aLongLivedPromiseIsNotStuckWhereverInTheChainItIsMarked() {
        Deferred<String> other = Promise.defer();
        source.promise().longLived().then(String::trim);
        other.promise().then(String::trim).longLived().then(String::trim);
        assertThat(rig.after(ofHours(1))).isEmpty();
        other.promise().then(String::trim);
        assertThat(rig.after(THRESHOLD)).hasSize(1);
    }

    @Test
    void aForeignStageAndAnEmptyRaceCanBeStuck() {
        CompletableFuture<String> future = rig.keep(new CompletableFuture<>());
        Promise<String> foreign = Promise.when(future); // foreign
        Promise<String> race = Promises.race(List.of()); // race
        Promises.all(rig.keep(List.of(foreign, race)));
        assertThat(rig.after(THRESHOLD)).flatMap(Lines::steps).containsExactlyInAnyOrder("foreign", "race");
    }

    @Test
    void aSourceCollectedWhileSomethingWaitsIsLostAndOneThatNobodyWaitedForIsNot() {
        Promise.defer();
        Promise.create(resolver -> {}).then(value -> value); // forgotten
        afterCollection(() -> {
            assertThat(rig.counts(STUCK)).isEqualTo(new Counts(0, 0, 1));
            assertThat(rig.monitor.totals().pending()).isOne();
        });
        assertThat(Lines.steps(rig.onlyIncident())).containsExactly("forgotten");
        assertThat(rig.log.headlines()).endsWith("ERROR Lost promise [1]");
    }

    @Test
    void pendingCountsSourcesAndNotDerivedSteps() {
        Deferred<String> second = Promise.defer();
        source.promise().then(String::trim).then(String::trim);
        assertThat(rig.monitor.totals().pending()).isEqualTo(2);
        rig.afterGrace();
        assertThat(rig.monitor.totals().pending()).isEqualTo(2);
        second.follow(source.promise());
        assertThat(rig.monitor.totals().pending()).isOne();
        source.resolve("");
        assertThat(rig.monitor.totals().pending()).isZero();
    }

    @Test
    void whatIsMerelyPendingAtTheEndIsNoIncidentAndWhatWasStuckIsLost() {
        source.promise().then(String::trim);
        rig.after(THRESHOLD);
        Deferred<String> young = Promise.defer();
        young.promise().then(String::trim);
        rig.monitor.close();
        assertThat(rig.counts(STUCK)).isEqualTo(new Counts(0, 0, 1));
        assertThat(rig.log.headlines()).endsWith("ERROR Lost promise [1]");
        assertPending(young.promise());
    }

    @Test
    void stepsBeforeATimeoutWaitNoLongerOnceThatHasFired() {
        source.promise().then(String::trim).timeout(ofMinutes(1)).orElse("");
        rig.after(THRESHOLD);
        assertThat(rig.counts(STUCK)).isEqualTo(new Counts(1, 0, 0));
        rig.after(ofHours(1));
        assertThat(rig.counts(STUCK)).isEqualTo(new Counts(0, 1, 0));
    }

    @Test
    void aSourceThatIsCollectedAfterItsLastWaiterGaveUpIsNoLoss() {
        List<Deferred<String>> loser = new ArrayList<>(List.of(Promise.defer()));
        Promises.race(List.of(source.promise(), loser.get(0).promise().then(String::trim)));
        rig.afterGrace();
        source.resolve("winner");
        WeakReference<Object> collected = new WeakReference<>(loser.remove(0).promise());
        assertCollected(collected);
        eventually(() -> {
            assertThat(rig.afterGrace()).isEmpty();
            assertThat(rig.monitor.totals().pending()).isZero();
        });
    }

    @Test
    void aPromiseThatHasHandedItsPlaceOnCanStillBeMarked() {
        Deferred<String> middle = Promise.defer();
        Promise.resolve(1).flatMap(one -> middle.promise());
        middle.follow(source.promise());
        middle.promise().longLived();
        assertThat(rig.after(ofHours(1))).isEmpty();
    }

    @Test
    void aWaiterThatCameAfterTheWatchBeganCountsWhenTheSourceIsCollected() {
        List<Promise<Object>> held = new ArrayList<>(List.of(Promise.defer().promise()));
        rig.afterGrace();
        held.remove(0).then(value -> value);
        System.gc();
        afterCollection(() -> assertThat(rig.counts(STUCK)).isEqualTo(new Counts(0, 0, 1)));
        assertThat(rig.onlyIncident().source()).isEqualTo(IncidentSource.PROMISE);
    }

    @Test
    void aSecondWaiterThatCameLateIsShownWhenTheSourceIsCollectedAndOneThatGaveUpIsNot() {
        List<Promise<Object>> held = new ArrayList<>(List.of(Promise.defer().promise()));
        held.get(0).then(value -> value).timeout(ofSeconds(2)).orElse(""); // gave up
        rig.afterGrace();
        held.remove(0).then(value -> value); // late
        rig.clock.advance(ofSeconds(1));
        afterCollection(() -> assertThat(rig.counts(STUCK)).isEqualTo(new Counts(0, 0, 1)));
        assertThat(Lines.of(rig.onlyIncident(), Segment.Role.WAITER)).containsExactly("late");
    }

    @Test
    void sourcesBeyondTheLimitAreCountedButNotWatched() {
        try (Rig many = new Rig(builder -> builder.traces(TraceMode.OFF))) {
            many.keep(Stream.generate(Promise::defer).limit(250_010).toList());
            many.monitor.check();
            assertThat(many.monitor.totals().pending()).isEqualTo(250_010);
            assertThat(many.monitor.totals().dropped().watches()).isEqualTo(10);
        }
    }
}

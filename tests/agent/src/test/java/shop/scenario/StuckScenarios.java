package shop.scenario;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.Promise;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.trace.Segment;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.apache.ledger.Library;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A future is stuck if something still waits for it, and only the source of a chain is reported. */
class StuckScenarios extends Watched {

    @Test
    void aSourceWithDependentsIsOneIncidentUntilItCompletes() {
        CompletableFuture<String> source = new CompletableFuture<>(); // source
        CompletableFuture<String> first = source.thenApply(String::strip); // first
        first.thenRun(() -> {}); // second
        advance(STUCK_AFTER);

        Incident stuck = incident();
        assertThat(steps(stuck)).containsExactly("source");
        assertThat(lines(stuck, Segment.Role.WAITER)).containsExactly("first", "second");

        source.complete("at last");
        assertThat(reports()).containsExactly("stuck, handled");
    }

    @Test
    void aBlockedThreadIsAWaiter() throws InterruptedException {
        CompletableFuture<String> source = new CompletableFuture<>();
        Thread thread = new Thread(() -> source.join()); // blocked
        thread.start();
        soon().until(() -> thread.getState() == Thread.State.WAITING);
        advance(STUCK_AFTER);

        assertThat(lines(incident(), Segment.Role.WAITER)).containsExactly("blocked");
        source.complete("at last");
        thread.join();
    }

    @Test
    void theInputOfAllOfThatHangsIsTheOneReported() {
        CompletableFuture<String> hanging = new CompletableFuture<>(); // hanging
        CompletableFuture<String> done = new CompletableFuture<>();
        CompletableFuture.allOf(done, done, hanging); // all
        done.complete("done");
        advance(STUCK_AFTER);

        assertThat(steps(incident())).containsExactly("hanging");
        assertThat(lines(incident(), Segment.Role.WAITER)).containsExactly("all");
    }

    @Test
    void aFrameworkThatWaitsCountsAndALibrarysStepAddsNoSecondIncident() {
        CompletableFuture<String> source = new CompletableFuture<>();
        Library.consume(Library.decorate(source));
        advance(STUCK_AFTER);

        assertThat(reports()).containsExactly("stuck");
    }

    @Test
    void aFutureThatAPromiseFollowsIsStuckOnce() {
        CompletableFuture<String> source = new CompletableFuture<>();
        Promise.when(source).then(String::strip);
        advance(STUCK_AFTER);

        assertThat(reports()).containsExactly("stuck");
    }

    @Test
    void aPromiseThatAFutureFollowsIsStuckOnce() {
        var deferred = Promise.<String>defer();
        deferred.promise().toCompletableFuture().thenApply(String::strip);
        advance(STUCK_AFTER);

        assertThat(reports()).containsExactly("stuck");
    }

    @Test
    void aSourceThatIsCollectedWhileAwaitedIsLost() {
        List<CompletableFuture<String>> kept = new ArrayList<>(List.of(new CompletableFuture<>()));
        kept.get(0).thenRun(() -> {});
        assertThat(reports()).isEmpty();

        kept.clear();
        collectUntilLost();
    }

    @Test
    void aSourceThatIsCollectedRightAfterItsWatchBeganIsLost() {
        List<CompletableFuture<String>> kept = new ArrayList<>(List.of(new CompletableFuture<>()));
        kept.get(0).thenRun(() -> {});
        // Counting starts the watch, and does not ask who waits.
        assertThat(monitor.totals().pending()).isOne();
        kept.clear();
        System.gc();

        collectUntilLost();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aThreadThatWaitsBehindACollectedSourceIsStuckOnce(boolean watchedBefore) {
        List<CompletableFuture<String>> kept = new ArrayList<>(List.of(new CompletableFuture<>()));
        CompletableFuture<String> end = kept.get(0).thenApply(String::strip); // step
        if (watchedBefore) {
            monitor.check();
        }
        awaitCollection(new WeakReference<>(kept.remove(0)));
        WithPools.blockedIn(() -> end.get()); // blocked

        advance(STUCK_AFTER);

        assertThat(lines(incident(), Segment.Role.WAITER))
                .isEqualTo(watchedBefore ? List.of("step", "blocked") : List.of("blocked"));
        end.complete("at last");
    }

    @Test
    void aStepOnACollectedSourceIsStillStuckAfterAThreadHasGivenUp() {
        List<CompletableFuture<String>> kept = new ArrayList<>(List.of(new CompletableFuture<>())); // source
        CompletableFuture<String> end = kept.get(0).thenApply(String::strip); // step
        monitor.check();
        awaitCollection(new WeakReference<>(kept.remove(0)));

        assertThatThrownBy(() -> end.get(1, MILLISECONDS)).isInstanceOf(TimeoutException.class);
        advance(STUCK_AFTER);

        assertThat(steps(incident())).containsExactly("source");
        assertThat(lines(incident(), Segment.Role.WAITER)).containsExactly("step");
        end.complete("at last");
    }

    @ParameterizedTest
    @ValueSource(strings = {"step", "allOf", "step after allOf"})
    void aStepThatGivesUpOnACollectedSourceIsNoAlarm(String shape) {
        List<CompletableFuture<String>> kept = new ArrayList<>(List.of(new CompletableFuture<>()));
        CompletableFuture<?> end = switch (shape) {
            case "step" -> kept.get(0).thenApply(String::strip);
            case "allOf" -> CompletableFuture.allOf(kept.get(0), new CompletableFuture<>());
            default ->
                CompletableFuture.allOf(kept.get(0), new CompletableFuture<>()).thenRun(() -> {});
        };
        monitor.check();
        awaitCollection(new WeakReference<>(kept.remove(0)));

        end.cancel(false);
        System.gc();
        advance(STUCK_AFTER);

        assertThat(reports()).isEmpty();
    }

    private static void awaitCollection(WeakReference<?> reference) {
        soon().until(() -> {
            System.gc();
            return reference.get() == null;
        });
    }

    @Test
    void aLineThatOftenAbandonsItsFuturesIsWatchedOnlyOnceSomethingWaits() {
        for (int i = 0; i < 2_000; i++) {
            reply();
        }
        soon().until(() -> {
            monitor.check();
            System.gc();
            return monitor.totals().pending() == 0;
        });
        List<CompletableFuture<String>> kept = new ArrayList<>();
        for (int i = 0; i < 10 * 1_024; i++) {
            kept.add(reply());
        }
        assertThat(monitor.totals().pending()).isEqualTo(10);

        kept.get(1).thenRun(() -> {});
        kept.get(2).thenRun(() -> {});
        advance(STUCK_AFTER);
        assertThat(incidents()).extracting(Incident::kind).containsExactly(IncidentKind.STUCK, IncidentKind.STUCK);
        kept.forEach(future -> future.complete("late"));
    }

    private static CompletableFuture<String> reply() {
        return new CompletableFuture<>();
    }

    @Test
    void whatNobodyWaitsForAnyMoreIsNeitherStuckNorLost() {
        List<CompletableFuture<String>> kept = new ArrayList<>();
        giveUpOn(kept);
        advance(STUCK_AFTER);
        assertThat(reports()).isEmpty();

        kept.clear();
        giveUpOn(kept);
        WeakReference<?> last = new WeakReference<>(kept.get(kept.size() - 1));
        kept.clear();
        awaitCollection(last);
        assertThat(reports()).isEmpty();
    }

    private void giveUpOn(List<CompletableFuture<String>> sources) {
        sources.add(Library.withBookkeeping());
        sources.add(new CompletableFuture<String>().orTimeout(1, HOURS));
        for (int i = 0; i < 3; i++) {
            sources.add(new CompletableFuture<>());
        }
        CompletableFuture<String> winner = new CompletableFuture<>();
        CompletableFuture.anyOf(sources.get(2), winner);
        CompletableFuture<String> end = sources.get(3).thenApply(String::strip).thenApply(String::strip);
        // The monitor has seen these waiters before they leave.
        monitor.check();
        winner.complete("won");
        end.cancel(false);
        assertThatThrownBy(() -> sources.get(4).get(1, MILLISECONDS)).isInstanceOf(TimeoutException.class);
    }
}

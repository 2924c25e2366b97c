package io.promisewatch.monitor;

import static io.promisewatch.monitor.IncidentKind.UNHANDLED;
import static io.promisewatch.support.Eventually.afterCollection;
import static io.promisewatch.support.Eventually.eventually;
import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.Scheduler;
import io.promisewatch.Snapshot;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class UnhandledTest {
    @AutoClose
    final Rig rig = new Rig();

    final List<Promise<String>> held = new ArrayList<>();

    static Promise<String> failed() {
        return Promise.reject(new IOException("down"));
    }

    @Test
    void aRejectionIsSilentWithinTheGracePeriodThenReportedAndRetractedUnderOneNumber() {
        Promise<String> promise = failed();
        assertThat(rig.after(ofMillis(999))).isEmpty();
        assertThat(rig.after(ofMillis(1))).extracting(Incident::source).containsExactly(IncidentSource.PROMISE);
        assertThat(rig.counts(UNHANDLED)).isEqualTo(new Counts(1, 0, 0));

        promise.orElse("late");
        promise.orElse("later still");
        assertThat(rig.counts(UNHANDLED)).isEqualTo(new Counts(0, 1, 0));
        assertThat(rig.log.headlines())
                .containsExactly(
                        "WARNING Potentially unhandled rejection [1] java.io.IOException: down",
                        "WARNING Handled previous rejection [1] java.io.IOException: down");
    }

    @Test
    void failuresOnDifferentThreadsAreNumberedInTheOrderInWhichTheyHappened() throws InterruptedException {
        AtomicLong now = new AtomicLong();
        try (Rig own = new Rig(monitor -> monitor.ticker(now::incrementAndGet), engine -> {})) {
            for (int i = 0; i < 20; i++) {
                String message = "failure " + i;
                Thread thread = new Thread(() -> held.add(Promise.reject(new IOException(message))));
                thread.start();
                thread.join();
            }
            own.monitor.flush();

            assertThat(own.monitor.incidents(
                            own.monitor.overview().problems().get(0).id()))
                    .isNotEmpty()
                    .allSatisfy(
                            incident -> assertThat(incident.message()).isEqualTo("failure " + (incident.number() - 1)));
        }
    }

    @Test
    void aHandlerWithinTheGracePeriodLeavesNoTrace() {
        Promise<String> promise = failed();
        rig.after(ofMillis(999));
        promise.orElse("in time");
        assertThat(rig.verdicts()).isEmpty();
        assertThat(rig.monitor.totals().rejections()).isOne();
    }

    @Test
    void anOpenIncidentIsLostWhenItsLastPromiseIsCollected() {
        held.add(failed().then(String::trim));
        rig.afterGrace();
        System.gc();
        assertThat(rig.counts(UNHANDLED)).isEqualTo(new Counts(1, 0, 0));
        held.clear();
        afterCollection(() -> assertThat(rig.counts(UNHANDLED)).isEqualTo(new Counts(0, 0, 1)));
        assertThat(rig.log.headlines()).endsWith("ERROR Lost rejection [1] java.io.IOException: down");
    }

    @Test
    void aRejectionCollectedInsideTheGracePeriodIsStillLoggedWithItsTrace() {
        failed();
        afterCollection(() -> assertThat(rig.counts(UNHANDLED)).isEqualTo(new Counts(0, 0, 1)));
        assertThat(rig.log.records())
                .hasSize(2)
                .first()
                .asString()
                .contains("from execution context:", "UnhandledTest.failed(");
    }

    @Test
    void aChainOrAForkReportsOnceAndAHandlerOnAnyBranchHandlesIt() {
        Promise<String> root = failed();
        root.then(String::trim).then(String::trim);
        Promise<String> branch = root.flatMap(Promise::resolve).thenApply(String::trim);
        assertThat(rig.verdicts()).containsExactly("UNHANDLED down");
        branch.orElse("");
        assertThat(rig.counts(UNHANDLED)).isEqualTo(new Counts(0, 1, 0));
    }

    @Test
    void aHandlerThatThrowsTheSameExceptionStartsANewRecord() {
        failed().otherwise(reason -> raise((Exception) reason)); // rethrown
        assertThat(Lines.steps(rig.onlyIncident())).startsWith("rethrown");
        assertThat(rig.monitor.totals().rejections()).isEqualTo(2);
    }

    static Stream<Named<Consumer<Promise<String>>>> onlookers() {
        return Stream.of(
                Named.of("ensure", promise -> promise.ensure(() -> {})),
                Named.of("flatEnsure", promise -> promise.flatEnsure(() -> Promise.resolve(1))),
                Named.of("tap", promise -> promise.tap(value -> {})),
                Named.of("observe", promise -> promise.observe(snapshot -> {})),
                Named.of("inspect", Promise::inspect),
                Named.of("timeout", promise -> promise.timeout(ofHours(1))),
                Named.of(
                        "an otherwise that does not match",
                        promise -> promise.otherwise(TimeoutException.class, reason -> "")),
                Named.of("all", promise -> Promises.all(List.of(promise))),
                Named.of("thenApplyAsync", promise -> promise.thenApplyAsync(String::trim, Runnable::run)));
    }

    @ParameterizedTest
    @MethodSource("onlookers")
    void theseHandleNothing(Consumer<Promise<String>> onlooker) {
        useBeforeAndAfterItFails(onlooker);
        assertThat(rig.verdicts()).containsExactly("UNHANDLED down", "UNHANDLED down");
    }

    static Stream<Named<Consumer<Promise<String>>>> handlers() {
        return Stream.of(
                Named.of("then", promise -> promise.then(value -> 1, reason -> 2)),
                Named.of("recover", promise -> promise.recover(reason -> Promise.resolve(""))),
                Named.of("settle", promise -> Promises.settle(List.of(promise))),
                Named.of("none", promise -> Promises.none(List.of(promise))),
                Named.of("handle", promise -> promise.handle((value, thrown) -> 1)),
                Named.of("handleAsync", promise -> promise.handleAsync((value, thrown) -> 1, Runnable::run)),
                Named.of("exceptionally", promise -> promise.exceptionally(thrown -> "")),
                Named.of(
                        "exceptionallyCompose", promise -> promise.exceptionallyCompose(thrown -> Promise.resolve(""))),
                Named.of("toCompletableFuture", Promise::toCompletableFuture));
    }

    @ParameterizedTest
    @MethodSource("handlers")
    void theseHandle(Consumer<Promise<String>> handler) {
        useBeforeAndAfterItFails(handler);
        assertThat(rig.verdicts()).isEmpty();
    }

    private static void useBeforeAndAfterItFails(Consumer<Promise<String>> use) {
        Deferred<String> source = Promise.defer();
        use.accept(source.promise());
        source.reject(new IOException("down"));
        use.accept(failed());
    }

    @Test
    void settleOverRejectedPromisesAndFailedFuturesIsNoIncident() {
        Promise<List<Snapshot<String>>> all =
                Promises.settle(List.of(failed(), CompletableFuture.<String>failedFuture(new IOException())));
        assertThat(valueIn(all)).hasSize(2).hasOnlyElementsOfType(Snapshot.Rejected.class);
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void aCancellationIsNoIncident() {
        Promise.reject(new CancellationException()).then(value -> value);
        CompletableFuture<String> future = new CompletableFuture<>();
        Promise.when(future.thenApply(String::trim));
        future.cancel(true);
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void handleLaterSilencesTheTimerButNotTheCollector() {
        held.add(failed().handleLater());
        assertThat(rig.after(ofHours(1))).isEmpty();
        held.clear();
        afterCollection(() -> assertThat(rig.counts(UNHANDLED)).isEqualTo(new Counts(0, 0, 1)));
    }

    @Test
    void aFailureOnItsWayToAHandlerIsNoAlarmHoweverLongThatTakes() throws Exception {
        Deferred<String> cleanUp = Promise.defer();
        failed().flatEnsure(cleanUp::promise).orElse("");
        failed().thenCombine(cleanUp.promise(), String::concat).orElse("");
        assertThat(rig.after(ofSeconds(20))).isEmpty();
        cleanUp.resolve("");
        assertThat(rig.verdicts()).isEmpty();

        Queue<Runnable> busyExecutor = new ArrayDeque<>();
        try (Rig busy = new Rig(Scheduler.of(busyExecutor::add))) {
            Promise<String> handled = failed().then(String::trim).orElse("handled");
            assertThat(busy.after(ofSeconds(20))).isEmpty();
            busyExecutor.remove().run();
            assertThat(handled.await()).isEqualTo("handled");
            assertThat(busy.verdicts()).isEmpty();
        }
    }

    @Test
    void closingLosesWhatIsOpenOrStillInItsGracePeriod() {
        held.add(failed());
        rig.afterGrace();
        held.add(failed());
        rig.monitor.close();
        assertThat(rig.counts(UNHANDLED)).isEqualTo(new Counts(0, 0, held.size()));
        assertThat(rig.log.headlines())
                .filteredOn(line -> line.startsWith("ERROR Lost"))
                .hasSize(2);
    }

    @Test
    void flushEndsTheGracePeriod() {
        Promise<String> promise = failed();
        rig.monitor.flush();
        assertThat(rig.log.headlines()).hasSize(1);
        reasonOf(promise);
    }

    @Test
    void aMonitorThatIsOffRecordsNothing() {
        try (Rig off = new Rig(builder -> builder.enabled(false))) {
            failed();
            Promise.defer();
            assertThat(off.verdicts()).isEmpty();
            assertThat(off.monitor.isEnabled()).isFalse();
            assertThat(off.monitor.totals())
                    .extracting(Totals::rejections, Totals::pending)
                    .containsOnly(0L);
        }
    }

    @Test
    void theMonitorReportsByItselfInRealTime() {
        try (Rig real = new Rig(builder -> builder.ticker(System::nanoTime).grace(ofMillis(20)))) {
            failed();
            eventually(() -> assertThat(real.log.headlines()).isNotEmpty());
        }
    }

    @Test
    void anAnyWhoseInputsWereAllCancelledIsNoIncident() {
        reasonOf(Promises.any(List.of(Promise.reject(new CancellationException()))));
        assertThat(rig.verdicts()).isEmpty();
    }
}

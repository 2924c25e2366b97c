package io.promisewatch.monitor;

import static io.promisewatch.support.Eventually.afterCollection;
import static io.promisewatch.support.Outcome.raise;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DiscardedTest {
    @AutoClose
    final Rig rig = new Rig();

    final Deferred<String> slow = Promise.defer();

    static Promise<String> failed(String message) {
        return Promise.reject(new IOException(message));
    }

    @Test
    void theSecondFailureOfAHandledAllIsListedWithoutAnAlarm() {
        Promises.all(List.of(failed("first"), failed("second"), slow.promise())).orElse(List.of());
        slow.reject(new IOException("third"));
        assertThat(rig.verdicts()).containsExactly("DISCARDED second by all", "DISCARDED third by all");
        assertThat(rig.log.records()).allMatch(record -> record.startsWith("DEBUG "));
        assertThat(rig.log.records().get(0))
                .startsWith("DEBUG Discarded rejection [1]")
                .endsWith("discarded by: all");
    }

    @Test
    void aRacesLoserThatFailsLaterIsDiscarded() {
        Promises.race(List.of(slow.promise(), Promise.resolve("winner")));
        slow.reject(new IOException("loser"));
        assertThat(rig.verdicts()).containsExactly("DISCARDED loser by race");
    }

    @Test
    void aFailureAfterItsTimeoutIsDiscarded() {
        slow.promise().timeout(ofMillis(5)).orElse("");
        rig.clock.advance(ofMillis(5));
        slow.reject(new IOException("too late"));
        assertThat(rig.verdicts()).containsExactly("DISCARDED too late by timeout");
    }

    @Test
    void aFailureThatAFailingCleanUpReplacesIsDiscarded() {
        failed("a").ensure(() -> raise(new IOException())).orElse("");
        failed("b").flatEnsure(() -> failed("clean-up")).orElse("");
        assertThat(rig.verdicts()).containsExactly("DISCARDED a by ensure", "DISCARDED b by flatEnsure");
    }

    @Test
    void aFailureThatOnlyAWhenCompleteSawIsDiscarded() {
        failed("seen").whenComplete((value, thrown) -> {});
        failed("handled").whenComplete((value, thrown) -> {}).orElse("");
        assertThat(rig.verdicts()).containsExactly("DISCARDED seen by whenComplete");
    }

    @Test
    void aFailureThatAnyOutlivesIsDiscardedOnlyWhenThatIsDecided() {
        Promises.any(List.of(failed("early"), slow.promise()));
        assertThat(rig.verdicts()).isEmpty();
        slow.resolve("success");
        assertThat(rig.verdicts()).containsExactly("DISCARDED early by any");
    }

    @Test
    void aLoserThatSomebodyElseHandlesIsNoIncident() {
        Promises.race(List.of(slow.promise(), Promise.resolve("winner")));
        slow.promise().orElse("");
        slow.reject(new IOException());
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void anAlarmIsRetractedWhenAWhenCompleteComesLate() {
        Promise<String> promise = failed("down");
        rig.afterGrace();
        promise.whenComplete((value, thrown) -> {});
        assertThat(rig.counts(IncidentKind.UNHANDLED)).isEqualTo(new Counts(0, 1, 0));
    }

    @Test
    void aDiscardedFailureThatIsCollectedRaisesNoAlarmEither() {
        failed("seen").whenComplete((value, thrown) -> {});
        afterCollection(
                () -> assertThat(rig.counts(IncidentKind.DISCARDED).lost()).isOne());
        assertThat(rig.log.records()).hasSize(2).allMatch(record -> record.startsWith("DEBUG "));
    }

    @Test
    void aFailureThatFindsItsFutureCancelledIsDiscarded() {
        slow.promise().toCompletableFuture().cancel(true);
        slow.reject(new IOException("unseen"));
        assertThat(rig.verdicts()).containsExactly("DISCARDED unseen by toCompletableFuture");
    }

    @Test
    void aLibrarysWhenCompleteHandlesTheFailure() {
        try (Rig framework = new Rig(builder -> builder.excludePackages(List.of(DiscardedTest.class.getName())))) {
            failed("taken").whenComplete((value, thrown) -> {});
            assertThat(framework.verdicts()).isEmpty();
        }
    }
}

package io.promisewatch.monitor;

import static io.promisewatch.monitor.IncidentKind.DISCARDED;
import static io.promisewatch.monitor.IncidentKind.UNHANDLED;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** More rejections at once than the monitor keeps details of. */
class CohortTest {
    @AutoClose
    final Rig rig = new Rig(builder -> builder.traces(TraceMode.SITES));

    private List<Promise<Object>> storm(int size) {
        IOException failure = Storms.thrownIn("charge", "down");
        return rig.keep(
                Stream.generate(() -> Promise.reject(failure)).limit(size).toList());
    }

    /** Takes every watch of its own with a failure that is never due, so that later ones go into cohorts. */
    private List<Promise<Object>> crowd() {
        List<Promise<Object>> crowd = storm(4_096);
        crowd.forEach(Promise::handleLater);
        rig.monitor.check();
        return crowd;
    }

    private Promise<Object> member(String name) {
        Promise<Object> member = rig.keep(Promise.reject(Storms.thrownIn("charge", name)));
        rig.monitor.check();
        return member;
    }

    @Test
    void aCohortWaitsForItsYoungestMemberAndTakesNoneAfterItsTick() {
        crowd();
        member("first");
        rig.clock.advance(ofMillis(50));
        member("second");
        rig.after(ofMillis(250));
        member("third");
        assertThat(rig.after(ofMillis(749))).isEmpty();
        assertThat(rig.after(ofMillis(1))).hasSize(2);
        assertThat(rig.after(ofMillis(249))).hasSize(2);
        assertThat(rig.after(ofMillis(1))).hasSize(3);
    }

    @Test
    void aMemberThatWasHandledLendsItsMessageToNoOther() {
        crowd();
        Promise<Object> handled = member("handled");
        member("dropped");
        handled.orElse(1);
        assertThat(rig.onlyIncident().message()).isNull();
    }

    @Test
    void aFailureAfterItsCohortWasReportedHasAReportOfItsOwn() {
        crowd();
        member("first");
        rig.monitor.flush();
        member("second");
        rig.monitor.flush();
        assertThat(rig.counts(UNHANDLED)).isEqualTo(new Counts(2, 0, 0));
    }

    @Test
    void aMemberLeavesItsCohortWhenItsOwnFateChanges() {
        crowd();
        Deferred<String> cleanUp = Promise.defer();
        member("on its way").flatEnsure(cleanUp::promise);
        member("seen").whenComplete((value, thrown) -> {});
        member("dropped");
        assertThat(rig.afterGrace()).extracting(Incident::kind).containsExactlyInAnyOrder(DISCARDED, UNHANDLED);
        cleanUp.resolve("");
        assertThat(rig.counts(UNHANDLED).count()).isEqualTo(2);
    }

    @Test
    void aListenerHearsEachMembersNumberCloseOnce() {
        List<Long> lost = new CopyOnWriteArrayList<>();
        rig.monitor.addListener(new IncidentListener() {
            @Override
            public void reported(Incident incident) {}

            @Override
            public void lost(Incident incident) {
                lost.add(incident.number());
            }
        });
        List<Promise<Object>> crowd = crowd();
        Promise<Object> first = member("");
        IntStream.range(0, 3).forEach(i -> member(""));
        rig.afterGrace();
        first.orElse(1);
        crowd.forEach(promise -> promise.orElse(1));
        rig.monitor.close();
        assertThat(lost).containsExactlyInAnyOrder(1L, 2L, 3L);
    }

    @Test
    void aStormThatIsHandledWithinTheGracePeriodIsNoIncidentAndOneHandledLateIsRetracted() {
        List<Promise<Object>> storm = storm(30_000);
        assertThat(rig.after(ofMillis(999))).isEmpty();
        storm.subList(0, 10_000).forEach(promise -> promise.orElse(1));
        storm.subList(10_000, 15_000).forEach(promise -> promise.whenComplete((value, thrown) -> {}));
        storm.subList(15_000, 17_000).forEach(Promise::handleLater);
        rig.afterGrace();
        assertThat(rig.counts(UNHANDLED)).isEqualTo(new Counts(13_000, 0, 0));
        assertThat(rig.counts(DISCARDED)).isEqualTo(new Counts(5_000, 0, 0));
        storm.forEach(promise -> promise.orElse(1));
        assertThat(rig.monitor.totals().incidents()).isEqualTo(new Counts(0, 18_000, 0));
    }

    @Test
    void noMembersGracePeriodIsCutShortAndLaterOnesDoNotPutOffTheReport() {
        storm(5_000);
        rig.after(ofMillis(50));
        storm(1);
        rig.after(ofMillis(950));
        assertThat(rig.counts(UNHANDLED).count()).isLessThanOrEqualTo(5_000);
        storm(5_000);
        rig.after(ofMillis(50));
        assertThat(rig.counts(UNHANDLED).count()).isEqualTo(5_001);
    }

    @Test
    void everyMemberHasANumberAndThoseWithoutDetailsAreCounted() {
        storm(6_000);
        List<Incident> incidents = rig.afterGrace();
        Overview overview = rig.monitor.overview();
        assertThat(incidents)
                .extracting(Incident::number)
                .isEqualTo(LongStream.rangeClosed(1, 6_000).boxed().toList());
        assertThat(overview.totals().dropped().details()).isBetween(6_000L - 4_096 - 20, 5_999L);
        assertThat(overview.timeline().counts().get(UNHANDLED).stream()
                        .mapToLong(count -> count)
                        .sum())
                .isEqualTo(6_000);
    }

    @Test
    void membersShareOneExampleAndDoneLosesOneOfThem() {
        crowd();
        List<Promise<Object>> members =
                Stream.generate(() -> member("")).limit(3).toList();
        assertThat(rig.afterGrace())
                .extracting(incident -> incident.message() != null)
                .containsExactly(true, false, false);
        assertThat(rig.monitor.totals().dropped().details()).isEqualTo(2);
        Thread.currentThread().setUncaughtExceptionHandler((thread, thrown) -> {});
        members.get(1).done();
        Thread.currentThread().setUncaughtExceptionHandler(null);
        members.get(1).orElse(1);
        assertThat(rig.counts(UNHANDLED)).isEqualTo(new Counts(2, 0, 1));
        members.forEach(promise -> promise.orElse(1));
        assertThat(rig.counts(UNHANDLED)).isEqualTo(new Counts(0, 2, 1));
    }

    @Test
    void tooManyDifferentFailuresAreCountedUnderOneProblem() {
        IntStream.range(0, 9_000).forEach(i -> rig.keep(Promise.reject(Storms.thrownIn("method" + i, "down"))));
        List<Incident> incidents = rig.afterGrace();
        assertThat(incidents).hasSize(9_000);
        assertThat(incidents)
                .filteredOn(incident -> incident.exception() == null)
                .extracting(Incident::problemId)
                .hasSizeGreaterThanOrEqualTo(9_000 - 2 * 4_096)
                .containsOnly(io.promisewatch.monitor.internal.report.Fingerprinter.overflow(UNHANDLED)
                        .problemId());
    }

    @Test
    void incidentsThatAreNoLongerWatchedAreCountedAndLostAtTheEnd() {
        try (Rig quiet = new Rig(builder -> builder.traces(TraceMode.OFF).logPerMinute(0))) {
            while (quiet.monitor.totals().dropped().watches() == 0) {
                storm(4_000);
                quiet.monitor.flush();
            }
            long count = quiet.counts(UNHANDLED).open();
            assertThat(quiet.monitor.totals().dropped().watches()).isPositive();
            assertThat(count).isGreaterThan(65_536);
            quiet.monitor.close();
            assertThat(quiet.monitor.totals().incidents()).isEqualTo(new Counts(0, 0, count));
            assertThat(quiet.monitor.overview().problems())
                    .extracting(Problem::counts)
                    .containsExactly(new Counts(0, 0, count));
        }
    }
}

package io.promisewatch.dashboard.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What triage, releases, pushes and notifications need of every database. */
abstract class OnCallContract extends HistoryFixture {

    private static final String WEBHOOK = "webhook";

    @Test
    void everyProblemWithAFormerIdTakesOverItsTriage() {
        store(report(run("shop", "a", "1"), seen("ignored", 1, 0, 0), seen("resolved", 1, 0, 0)));
        mark(id("ignored"), TriageStatus.IGNORED);
        mark(id("resolved"), TriageStatus.RESOLVED);
        now = now.plusSeconds(5);

        store(report(
                run("shop", "a", "2"),
                heir("one", "ignored"),
                heir("two", "ignored"),
                heir("three", "resolved"),
                heir("four", "unknown")));
        store(report(run("mail", "b", "3"), heir("one", "ignored")));

        assertThat(Stream.of("one", "two", "three", "four")
                        .map(heir -> detail(heir).problem().status()))
                .containsExactly(
                        TriageStatus.IGNORED, TriageStatus.IGNORED, TriageStatus.REGRESSED, TriageStatus.UNRESOLVED);
        assertThat(detail("one").problem().formerId()).isEqualTo("ignored");
        assertThat(told()).containsExactlyInAnyOrder("regressed three", "new four", "new one");
    }

    @Test
    void anUntriagedProblemIsNotNewAgainUnderItsNextId() {
        release = "1.0";
        store(report(run("shop", "a", "1"), seen("old", 1, 0, 0)));
        assertThat(told()).containsExactly("new old");
        now = now.plus(Duration.ofDays(2));

        release = "1.1";
        store(report(run("shop", "a", "2"), heir("next", "old")));

        assertThat(told()).isEmpty();
        assertThat(active(null).attention()).isZero();
        assertThat(detail("next").problem())
                .extracting(
                        HistoryViews.ProblemView::isNew,
                        HistoryViews.ProblemView::firstSeen,
                        HistoryViews.ProblemView::firstRelease)
                .containsExactly(false, START, "1.0");
    }

    @Test
    void aProblemResolvedInTheNextReleaseIsRegressedOnlyByANewOne() {
        release = "1.0";
        store(report(run("shop", "a", "1"), seen("f", 1, 0, 0)));
        now = now.plusSeconds(5);
        triage.mark(List.of(id("f")), TriageStatus.RESOLVED, true);
        now = now.plusSeconds(5);

        store(report(run("shop", "a", "1"), seen("f", 2, 0, 0)));
        store(report(run("shop", "started-later", "2"), seen("f", 1, 0, 0)));
        assertThat(only())
                .extracting(HistoryViews.ProblemView::status, HistoryViews.ProblemView::inNextRelease)
                .containsExactly(TriageStatus.RESOLVED, true);

        release = "1.1";
        store(report(run("shop", "c", "3"), seen("f", 1, 0, 0)));
        assertThat(only())
                .extracting(
                        HistoryViews.ProblemView::status,
                        HistoryViews.ProblemView::firstRelease,
                        HistoryViews.ProblemView::lastRelease)
                .containsExactly(TriageStatus.REGRESSED, "1.0", "1.1");
    }

    @Test
    void aDeletedProblemComesBackOnlyWithNewIncidents() {
        store(report(run("shop", "a", "1"), seen("f", 5, 0, 0)));
        store(report(run("shop", "b", "2"), seen("f", 4, 0, 0)));
        assertThat(triage.delete(List.of(id("f"), id("unknown")))).isEqualTo(1);

        store(report(run("shop", "a", "1"), seen("f", 5, 0, 0)));
        store(report(run("shop", "b", "2"), seen("f", 4, 1, 3)));
        assertThat(list().problems()).isEmpty();

        now = now.plusSeconds(5);
        store(report(run("shop", "a", "1"), seen("f", 7, 0, 0)));
        assertThat(only())
                .extracting(
                        HistoryViews.ProblemView::counts,
                        HistoryViews.ProblemView::instances,
                        HistoryViews.ProblemView::firstSeen)
                .containsExactly(new StateCounts(2, 0, 0), 1, now);
        assertThat(detail("f").seenOn())
                .extracting(HistoryViews.SeenOn::instance)
                .containsExactly("a");

        store(report(run("shop", "a", "1"), seen("f", 7, 0, 7)));
        assertThat(only().counts()).isEqualTo(new StateCounts(2, 0, 2));
    }

    @Test
    void theFiguresTheChartAndTheCountOfNewProblemsFollowTriage() {
        store(report(run("shop", "a", "1"), seen("f", 300, 0, 0), seen("g", 12, 0, 0)));
        assertThat(active(null).attention()).isEqualTo(2);

        mark(id("f"), TriageStatus.IGNORED);
        HistoryViews.Listing active = active(null);
        assertThat(active.selection().kinds().get(ProblemKind.UNHANDLED).open()).isEqualTo(12);
        assertThat(active.selection().timeline().counts().get(ProblemKind.UNHANDLED))
                .endsWith(0L, 12L);
        assertThat(active.attention()).isEqualTo(1);
        assertThat(active.problems().get(0).isNew()).isTrue();
        assertThat(active.totals().open()).isEqualTo(312);

        now = now.plus(Duration.ofHours(25));
        assertThat(active(null).attention()).isZero();
        assertThat(active(null).problems().get(0).isNew()).isFalse();
    }

    @Test
    void aChartCanCoverTheWholeRetention() {
        store(report(run("shop", "a", "1"), seen("f", 2, 0, 0)));
        now = now.plus(Duration.ofDays(6));
        store(report(run("shop", "a", "1"), seen("f", 5, 0, 0)));

        HistoryViews.Listing week = active(ChartWindow.covering(SETTINGS.retention()));
        assertThat(week.problems().get(0).activity()).containsExactly(0L, 2L, 0L, 0L, 0L, 0L, 0L, 3L);
        assertThat(week.selection().timeline()).isEqualTo(week.timeline());
        assertThat(active(ChartWindow.covering(Duration.ofDays(3650)))
                        .problems()
                        .get(0)
                        .activity())
                .hasSizeLessThan(100)
                .satisfies(steps -> assertThat(
                                steps.stream().mapToLong(Long::longValue).sum())
                        .isEqualTo(5));
    }

    @Test
    void aRunThatPushesAndIsPolledCountsOnceAndOthersOnItsHostGoOn() {
        store(report(run("shop", "push://host", "1"), seen("f", 3, 0, 0)));
        store(report(run("shop", "push://host", "2"), seen("g", 1, 0, 0)));
        store(report(run("shop", "a", "1"), seen("f", 4, 0, 0)));
        store(report(run("shop", "push://host", "1"), seen("f", 4, 0, 0)));

        assertThat(list().totals().open()).isEqualTo(5);
        assertThat(detail("f").problem().instances()).isEqualTo(1);
        assertThat(detail("f").seenOn())
                .extracting(HistoryViews.SeenOn::instance, HistoryViews.SeenOn::count)
                .containsExactly(tuple("a", 4L));
        assertThat(new RunHistory(database, jdbc).pushing())
                .extracting(run -> run.origin().runId())
                .containsExactly("2");
    }

    @Test
    void anotherApplicationAtARunsUrlEndsThatRun() {
        store(report(run("shop", "a", "1"), seen("f", 3, 0, 0)));
        store(report(run("mail", "a", "2")));

        assertThat(only().counts()).isEqualTo(new StateCounts(3, 0, 3));
    }

    @Test
    void anAlarmIsToldOnceAndNeverWhenItIsIgnoredOrDiscarded() {
        InstanceSnapshot.ProblemReading quiet =
                problem("quiet", ProblemKind.DISCARDED, "x", new StateCounts(1, 0, 0), 1, List.of());
        store(report(run("shop", "a", "1"), seen("f", 1, 0, 0), seen("g", 1, 0, 0), quiet));
        store(report(run("shop", "b", "2"), seen("f", 1, 0, 0)));
        mark(id("g"), TriageStatus.IGNORED);
        assertThat(told()).containsExactly("new f");

        store(report(run("shop", "a", "1"), seen("f", 2, 0, 0), seen("g", 2, 0, 0)));
        assertThat(told()).isEmpty();

        mark(id("f"), TriageStatus.RESOLVED);
        now = now.plusSeconds(1);
        store(report(run("shop", "a", "1"), seen("f", 3, 0, 0)));
        assertThat(told()).containsExactly("regressed f");
    }

    @Test
    void oneReplicaHasAChannelUntilItFinishesOrItsClaimRunsOut() {
        store(report(run("shop", "a", "1"), seen("f", 1, 0, 0)));

        assertThat(notifications.claim(WEBHOOK)).isPresent();
        assertThat(notifications.claim(WEBHOOK)).isEmpty();
        assertThat(told()).containsExactly("new f");
    }

    @Test
    void aMessageThatFailedIsTriedAgainForADay() {
        store(report(run("shop", "a", "1"), seen("f", 1, 0, 0)));
        notifications.finish(notifications.claim(WEBHOOK).orElseThrow(), false);
        assertThat(notifications.claim(WEBHOOK)).isEmpty();

        sweepAfter(Duration.ofHours(23));
        notifications.finish(notifications.claim(WEBHOOK).orElseThrow(), false);
        sweepAfter(Duration.ofHours(2));
        assertThat(told()).isEmpty();
    }

    @Test
    void aFloodIsBundledIntoFewMessagesThatLeaveNothingOut() {
        List<Integer> sizes = new ArrayList<>();
        for (int second = 0; second < 500; second++) {
            now = now.plusSeconds(1);
            if (second < 200) {
                store(report(run("shop", "a", "1"), seen("f" + second, 1, 0, 0)));
            }
            notifications.claim(WEBHOOK).ifPresent(claim -> {
                sizes.add(claim.events().size());
                notifications.finish(claim, true);
            });
        }
        assertThat(sizes).hasSizeLessThan(12).startsWith(1);
        assertThat(sizes.stream().mapToInt(Integer::intValue).sum()).isEqualTo(200);
    }

    /** What the next message, after any pause, tells. */
    private List<String> told() {
        now = now.plus(Duration.ofMinutes(10));
        Optional<NotificationQueue.ChannelClaim> claim = notifications.claim(WEBHOOK);
        claim.ifPresent(taken -> notifications.finish(taken, true));
        return claim.stream()
                .flatMap(taken -> taken.events().stream())
                .map(event -> event.event() + " " + event.problem().fingerprint())
                .toList();
    }

    private HistoryViews.Listing active(ChartWindow window) {
        return problems.list(new ProblemQuery(
                null,
                null,
                Set.of(TriageStatus.UNRESOLVED, TriageStatus.REGRESSED),
                null,
                null,
                ProblemQuery.Sort.COUNT,
                9,
                window));
    }

    private InstanceSnapshot.ProblemReading heir(String fingerprint, String former) {
        InstanceSnapshot.ProblemReading plain = seen(fingerprint, 1, 0, 0);
        return new InstanceSnapshot.ProblemReading(
                fingerprint, former, plain.kind(), plain.description(), plain.counts(), 1, now, now, plain.arrivals());
    }

    private static String id(String fingerprint) {
        return run("shop", "", "").problemId(fingerprint);
    }
}

package io.promisewatch.dashboard.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.promisewatch.Promise;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;
import tools.jackson.databind.JsonNode;

/** What the history must do on every database. */
abstract class HistoryContract extends OnCallContract {

    @Test
    void oneBugOnManyInstancesIsOneProblemForEachApplication() {
        store(report(run("shop", "a", "1"), seen("f", 3, 1, 1)));
        store(report(run("shop", "b", "2"), seen("f", 4, 0, 2)));
        store(report(run("mail", "c", "3"), seen("f", 9, 0, 0)));

        assertThat(list().problems())
                .extracting(
                        HistoryViews.ProblemView::application,
                        HistoryViews.ProblemView::counts,
                        HistoryViews.ProblemView::instances)
                .containsExactlyInAnyOrder(
                        tuple("shop", new StateCounts(7, 1, 3), 2), tuple("mail", new StateCounts(9, 0, 0), 1));
        assertThat(list().totals().incidents()).isEqualTo(16);
        assertThat(detail("f").seenOn())
                .extracting(HistoryViews.SeenOn::instance, HistoryViews.SeenOn::count)
                .containsExactly(tuple("b", 4L), tuple("a", 3L));
    }

    @Test
    void aRepeatedOrLateReportAddsNothing() {
        InstanceSnapshot early = report(run("shop", "a", "1"), seen("f", 3, 0, 0));
        InstanceSnapshot late = report(run("shop", "a", "1"), seen("f", 5, 2, 1));

        Stream.of(early, late, late, early, late).forEach(this::store);

        assertThat(only().counts()).isEqualTo(new StateCounts(5, 2, 1));
        assertThat(only().activity()).endsWith(0L, 5L);
        assertThat(list().totals().kinds()).containsEntry(ProblemKind.UNHANDLED, new StateCounts(5, 2, 1));
        assertThat(list().timeline().counts().get(ProblemKind.UNHANDLED)).endsWith(0L, 5L);
    }

    @Test
    void oneRunAtTwoUrlsCountsOnce() {
        store(report(run("shop", "a", "1"), seen("f", 3, 0, 0)));
        store(report(run("shop", "alias", "1"), seen("f", 3, 0, 0)));

        assertThat(only().counts()).isEqualTo(new StateCounts(3, 0, 0));
        assertThat(only().instances()).isEqualTo(1);
    }

    @Test
    void aRestartAddsToTheCountsAndLosesWhatWasOpen() {
        store(report(run("shop", "a", "1"), seen("f", 5, 1, 1)));
        store(report(run("shop", "a", "2"), seen("f", 2, 0, 0)));

        assertThat(only().counts()).isEqualTo(new StateCounts(7, 1, 4));
        assertThat(only().instances()).isEqualTo(1);
        assertThat(list().totals())
                .extracting(
                        HistoryViews.TotalsView::open, HistoryViews.TotalsView::lost, HistoryViews.TotalsView::pending)
                .containsExactly(2L, 4L, 1L);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5, 8})
    void aProblemThatWasForgottenAddsItsNewCountToTheOld(int again) {
        InstanceSnapshot before = report(run("shop", "a", "1"), seen("f", 5, 0, 5));
        InstanceSnapshot after = report(
                run("shop", "a", "1"),
                problem("f", ProblemKind.UNHANDLED, "x", new StateCounts(again, 0, 0), 6, List.of()));

        Stream.of(before, after, before, after).forEach(this::store);

        assertThat(only().counts()).isEqualTo(new StateCounts(5 + again, 0, 5));
        assertThat(detail("f").seenOn().get(0).count()).isEqualTo(5 + again);
    }

    @Test
    void aSilentRunLosesItsOpenIncidentsUntilItAnswersAgain() {
        InstanceSnapshot report = report(run("shop", "a", "1"), seen("f", 5, 1, 0));
        store(report);

        sweepAfter(Duration.ofMinutes(4));
        assertThat(only().counts().open()).isEqualTo(4);
        sweepAfter(Duration.ofMinutes(2));
        assertThat(only().counts()).isEqualTo(new StateCounts(5, 1, 4));
        assertThat(list().totals().open()).isZero();

        store(report(report.origin()));
        assertThat(only().counts()).isEqualTo(new StateCounts(5, 1, 0));
        assertThat(list().totals().open()).isEqualTo(4);
    }

    @Test
    void twoReplicasThatStoreTheSameReportsInAnyOrderCountEachIncidentOnce() throws Exception {
        List<InstanceSnapshot> reports = new ArrayList<>();
        for (int step = 1; step <= 15; step++) {
            for (String instance : List.of("a", "b", "c")) {
                reports.add(report(
                        run("shop", instance, instance), seen("f", 2L * step, step, 0), seen("g" + step, 1, 0, 0)));
            }
        }
        ExecutorService threads = Executors.newFixedThreadPool(2);
        List<Callable<Object>> replicas = Stream.of(1, 2)
                .map(seed -> Executors.callable(() -> {
                    HistoryDatabase replica = replica();
                    List<InstanceSnapshot> order = new ArrayList<>(reports);
                    Collections.shuffle(order, new Random(seed));
                    order.forEach(report -> store(replica, report));
                }))
                .toList();
        for (var done : threads.invokeAll(replicas)) {
            done.get();
        }
        threads.shutdown();

        assertThat(detail("f").problem().counts()).isEqualTo(new StateCounts(90, 45, 0));
        assertThat(list().problems()).hasSize(16).allMatch(problem -> problem.instances() == 3);
        assertThat(list().totals().incidents()).isEqualTo(93);
    }

    @Test
    void aReportThatCannotBeStoredLeavesNothingAndSparesTheRestOfItsBatch() throws Exception {
        InstanceSnapshot bad = report(
                run("shop", "b", "2"),
                seen("g", 1, 0, 0),
                problem("h", null, "no kind", new StateCounts(1, 0, 0), 1, List.of()));
        try (HistoryWriter writer = new HistoryWriter(database, SETTINGS)) {
            Promise<Instant> good = writer.store(report(run("shop", "a", "1"), seen("f", 3, 0, 0)));
            Promise<Instant> refused = writer.store(bad);

            assertThatThrownBy(refused::await).isInstanceOf(NullPointerException.class);
            assertThat(good.await()).isEqualTo(now);
        }
        assertThat(only().fingerprint()).isEqualTo("f");
        assertThat(list().totals().incidents()).isEqualTo(3);
    }

    @Test
    void incidentsThatAPollMissedLandInTheirOwnMinutes() {
        store(report(run("shop", "a", "1"), seen("f", 2, 0, 0)));
        now = now.plus(Duration.ofMinutes(3));
        store(report(
                run("shop", "a", "1"),
                problem("f", ProblemKind.UNHANDLED, "x", new StateCounts(10, 0, 0), 1, List.of(3L, 4L, 0L, 3L))));

        assertThat(only().activity()).hasSize(60).endsWith(0L, 3L, 4L, 0L, 3L);
    }

    @Test
    void chartsCoverTheDayOnceThereIsSomethingBeforeTheHour() {
        store(report(run("shop", "a", "1"), seen("f", 2, 0, 0)));
        assertThat(list().timeline().stepSeconds()).isEqualTo(60);

        now = now.plus(Duration.ofHours(2));
        assertThat(list().timeline().stepSeconds()).isEqualTo(1800);
        assertThat(list().timeline().start()).isEqualTo("2026-03-01T12:30:00Z");
        assertThat(only().activity()).hasSize(48).endsWith(2L, 0L, 0L, 0L, 0L);
    }

    @Test
    void aResolvedProblemRegressesOnlyOnAnIncidentAfterItWasResolved() {
        store(report(run("shop", "a", "1"), seen("f", 1, 0, 0)));
        InstanceSnapshot fromBeforeTheFix = report(run("shop", "a", "1"), seen("f", 2, 1, 0));
        now = now.plusSeconds(5);
        assertThat(mark(only().id(), TriageStatus.RESOLVED)).isTrue();

        now = now.plusSeconds(5);
        store(fromBeforeTheFix);
        assertThat(only().status()).isEqualTo(TriageStatus.RESOLVED);

        store(report(run("shop", "b", "2"), seen("f", 1, 0, 0)));
        assertThat(only().status()).isEqualTo(TriageStatus.REGRESSED);
        assertThat(only().statusChanged()).isEqualTo(now);
    }

    @Test
    void anIgnoredProblemStaysIgnoredAndGoesOnCounting() {
        store(report(run("shop", "a", "1"), seen("f", 1, 0, 0)));
        mark(only().id(), TriageStatus.IGNORED);
        now = now.plusSeconds(5);
        store(report(run("shop", "a", "1"), seen("f", 2, 0, 0)));

        assertThat(only())
                .extracting(
                        HistoryViews.ProblemView::status,
                        problem -> problem.counts().count())
                .containsExactly(TriageStatus.IGNORED, 2L);
        assertThat(mark("unknown", TriageStatus.IGNORED)).isFalse();
    }

    @Test
    void theListIsFilteredAndSortedWithAlarmsFirst() {
        store(report(
                run("shop", "a", "1"),
                problem("old", ProblemKind.STUCK, "100% Éclair's", new StateCounts(9, 0, 0), 1, List.of())));
        now = now.plusSeconds(10);
        store(report(run("shop", "a", "1"), seen("new", 2, 0, 0)));
        store(report(
                run("mail", "b", "2"),
                problem("quiet", ProblemKind.DISCARDED, "x", new StateCounts(50, 0, 0), 1, List.of())));

        assertThat(found(new ProblemQuery(null, null, Set.of(), null, null, ProblemQuery.Sort.LAST_SEEN, 9, null)))
                .containsExactly("new", "old", "quiet");
        assertThat(found(new ProblemQuery(null, null, Set.of(), null, null, ProblemQuery.Sort.COUNT, 2, null)))
                .containsExactly("old", "new");
        assertThat(found(new ProblemQuery("mail", null, Set.of(), null, null, ProblemQuery.Sort.COUNT, 9, null)))
                .containsExactly("quiet");
        assertThat(found(new ProblemQuery(
                        null, ProblemKind.STUCK, Set.of(), null, null, ProblemQuery.Sort.COUNT, 9, null)))
                .containsExactly("old");
        assertThat(found(new ProblemQuery(null, null, Set.of(), "% éCLAIR'", null, ProblemQuery.Sort.COUNT, 9, null)))
                .containsExactly("old");
        assertThat(found(new ProblemQuery(null, null, Set.of(), "_", null, ProblemQuery.Sort.COUNT, 9, null)))
                .isEmpty();
        assertThat(found(new ProblemQuery("shop", null, Set.of(), null, now, ProblemQuery.Sort.FIRST_SEEN, 9, null)))
                .containsExactly("new");
        mark(detail("new").problem().id(), TriageStatus.RESOLVED);
        assertThat(found(new ProblemQuery(
                        "shop",
                        null,
                        Set.of(TriageStatus.UNRESOLVED, TriageStatus.REGRESSED),
                        null,
                        null,
                        ProblemQuery.Sort.COUNT,
                        9,
                        null)))
                .containsExactly("old");
        assertThat(problems.list(
                        new ProblemQuery("shop", null, Set.of(), null, null, ProblemQuery.Sort.COUNT, 1, null)))
                .extracting(
                        HistoryViews.Listing::matched,
                        listing -> listing.totals().incidents())
                .containsExactly(2L, 9L);
    }

    @Test
    void theNewestIncidentsAreKeptAndAlwaysOneWithAFullTrace() {
        InstanceSnapshot.RunIdentity run = run("shop", "a", "1");
        store(report(run, seen("f", 40, 0, 0)));
        storeIncidents(run, Stream.of(incident(1, "open", true), incident(40, "handled", false)));
        storeIncidents(run, IntStream.rangeClosed(2, 40).mapToObj(number -> incident(number, "open", false)));
        storeIncidents(run, Stream.of(incident(39, "handled", false)));

        List<JsonNode> incidents = detail("f").incidents();
        assertThat(incidents)
                .extracting(incident -> incident.get("number").asInt())
                .hasSize(20)
                .startsWith(40, 39)
                .endsWith(22, 1);
        assertThat(incidents)
                .extracting(incident -> incident.get("state").asString())
                .startsWith("handled", "handled", "open");
        assertThat(List.of(incidents.get(0).get("time"), incidents.get(0).get("closedAt")))
                .extracting(time -> Instant.parse(time.asString()))
                .containsExactly(now.plusMillis(40), now.plusMillis(1040));

        store(report(run("shop", "a", "2")));
        assertThat(detail("f").incidents())
                .extracting(incident -> incident.get("state").asString())
                .startsWith("handled", "handled", "lost");
    }

    @Test
    void retentionDeletesAQuietProblemAndAnInstanceThatStillListsItDoesNotBringItBack() {
        InstanceSnapshot old = report(run("shop", "a", "1"), seen("f", 5, 0, 5));
        store(old);
        storeIncidents(old.origin(), Stream.of(incident(1, "lost", true)));
        now = now.plus(Duration.ofDays(6));
        store(old);
        sweepAfter(Duration.ZERO);
        assertThat(list().problems()).hasSize(1);

        sweepAfter(Duration.ofDays(2));
        store(old);
        assertThat(list().problems()).isEmpty();

        sweepAfter(Duration.ofDays(8));
        for (String table : List.of("incident", "sighting", "problem", "run", "application")) {
            assertThat(jdbc.queryForList("SELECT * FROM " + table)).as(table).isEmpty();
        }
    }

    @Test
    void anExpiredRunLeavesTheSumsAndIsNotDoubledIfItReturns() {
        store(report(run("shop", "a", "1"), seen("f", 5, 1, 0)));
        now = now.plus(Duration.ofDays(8));
        store(report(run("shop", "b", "2"), seen("f", 2, 0, 0)));

        sweepAfter(Duration.ZERO);
        assertThat(only())
                .extracting(HistoryViews.ProblemView::counts, HistoryViews.ProblemView::instances)
                .containsExactly(new StateCounts(2, 0, 0), 1);
        assertThat(list().totals().incidents()).isEqualTo(2);

        store(report(run("shop", "a", "1"), seen("f", 6, 1, 0)));
        assertThat(only().counts()).isEqualTo(new StateCounts(8, 1, 0));
    }

    @Test
    void pastItsLimitAnApplicationLosesItsStalestProblemsAndCountsThem() {
        for (int i = 0; i < 33; i++) {
            now = now.plusSeconds(1);
            store(report(run("shop", "a", "1"), seen("f" + i, 1, 0, 0)));
        }
        sweepAfter(Duration.ZERO);

        assertThat(list().problems())
                .extracting(HistoryViews.ProblemView::fingerprint)
                .hasSize(30)
                .doesNotContain("f0", "f1", "f2");
        assertThat(list().totals().dropped()).containsEntry("problems", 3L);
    }

    @Test
    void incidentsFromBeforeTheInstancesOwnChartAreCountedAndMakeNoSpike() {
        store(report(
                run("shop", "a", "1"),
                problem("f", ProblemKind.UNHANDLED, "x", new StateCounts(9000, 0, 0), 1, List.of(0L, 2L))));

        assertThat(only().counts().count()).isEqualTo(9000);
        assertThat(only().activity()).filteredOn(count -> count > 0).containsExactly(2L);
    }

    /** The rows are what the first release wrote. Change the code or add a migration, never the rows. */
    @Test
    void rowsOfTheFirstFormatAreReadAndAddedTo() {
        new ResourceDatabasePopulator(new ClassPathResource("first-format.sql")).execute(jdbc.getDataSource());
        assertThat(detail("f").problem().status()).isEqualTo(TriageStatus.RESOLVED);
        assertThat(detail("f").incidents()).hasSize(1);
        now = now.plusSeconds(60);

        store(report(run("shop", "a", "1"), seen("f", 7, 1, 1)));

        assertThat(only().counts()).isEqualTo(new StateCounts(7, 1, 1));
        assertThat(only().status()).isEqualTo(TriageStatus.REGRESSED);
        assertThat(only().activity()).endsWith(0L, 2L, 3L, 2L);
        assertThat(list().timeline().counts().get(ProblemKind.UNHANDLED)).endsWith(0L, 2L, 3L, 2L);
        assertThat(list().totals().incidents()).isEqualTo(7);
        assertThat(list().totals().dropped()).containsEntry("details", 4L);
    }
}

package io.promisewatch.monitor;

import static io.promisewatch.support.Eventually.afterCollection;
import static io.promisewatch.support.Outcome.valueIn;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class StoreTest {
    @AutoClose
    final Rig rig = new Rig();

    final List<Promise<String>> held = new ArrayList<>();

    private Promise<String> fail(String method, String message) {
        held.add(Promise.reject(Storms.thrownIn(method, message)));
        return held.get(held.size() - 1);
    }

    @Test
    void aProblemKeepsItsCountsAndItsTenLatestIncidents() {
        IntStream.rangeClosed(1, 15).forEach(i -> fail("charge", "number " + i));
        String id = rig.afterGrace().get(0).problemId();
        held.get(14).orElse("");
        Problem problem = rig.monitor.problem(id).orElseThrow();
        assertThat(problem.counts()).isEqualTo(new Counts(14, 1, 0));
        assertThat(problem.message()).isEqualTo("number 15");
        assertThat(problem.activity())
                .hasSize(60)
                .satisfies(steps -> assertThat(steps.get(58) + steps.get(59)).isEqualTo(15));
        List<Incident> incidents = rig.monitor.incidents(id);
        assertThat(incidents)
                .extracting(Incident::number)
                .containsExactly(15L, 14L, 13L, 12L, 11L, 10L, 9L, 8L, 7L, 6L);
        assertThat(incidents.get(0).state()).isEqualTo(IncidentState.HANDLED);
        assertThat(incidents.get(0).closedAt()).isEqualTo(problem.lastChanged());
        assertThat(incidents.get(1).closedAt()).isNull();
    }

    @Test
    void aForgottenProblemBeginsAgainAndTheTotalsStay() {
        Promise<String> first = fail("charge", "a");
        String id = rig.onlyIncident().problemId();
        assertThat(rig.monitor.forget(id)).isTrue();
        assertThat(rig.monitor.forget(id)).isFalse();
        assertThat(rig.monitor.incidents(id)).isEmpty();
        fail("charge", "b");
        rig.afterGrace();
        first.orElse("");
        assertThat(rig.monitor.problem(id).orElseThrow())
                .extracting(Problem::counts, Problem::firstIncident)
                .containsExactly(new Counts(1, 0, 0), 2L);
        assertThat(rig.monitor.totals().incidents()).isEqualTo(new Counts(1, 1, 0));
    }

    @Test
    void alarmsComeFirstAndAreEvictedLast() {
        fail("alarm", "old alarm");
        IntStream.range(0, 510).forEach(i -> fail("quiet" + i, "quiet " + i).whenComplete((value, thrown) -> {}));
        rig.afterGrace();
        Overview overview = rig.monitor.overview();
        assertThat(overview.problems())
                .extracting(Problem::message)
                .hasSize(500)
                .startsWith("old alarm", "quiet 509")
                .endsWith("quiet 11");
        assertThat(overview.totals().dropped().problems()).isEqualTo(11);
        assertThat(overview.totals().incidents().count()).isEqualTo(511);
    }

    @Test
    void aListenerHearsEachIncidentOpenAndThenClose() {
        List<String> heard = new CopyOnWriteArrayList<>();
        IncidentListener listener = new IncidentListener() {
            @Override
            public void reported(Incident incident) {
                heard.add("reported " + incident.number() + " " + incident.state());
            }

            @Override
            public void handled(Incident incident) {
                heard.add("handled " + incident.number() + " " + incident.state());
            }

            @Override
            public void lost(Incident incident) {
                heard.add("lost " + incident.number() + " " + incident.state());
            }
        };
        rig.monitor.addListener(listener);
        fail("charge", "a");
        fail("charge", "b");
        rig.afterGrace();
        held.get(0).orElse("");
        held.clear();
        afterCollection(() -> assertThat(heard)
                .containsExactly("reported 1 OPEN", "reported 2 OPEN", "handled 1 HANDLED", "lost 2 LOST"));
        rig.monitor.removeListener(listener);
        fail("charge", "c");
        assertThat(rig.afterGrace()).hasSize(3);
        assertThat(heard).hasSize(4);
    }

    @Test
    void aListenerThatThrowsIsLoggedOnceAndGoesOnHearing() {
        AtomicInteger calls = new AtomicInteger();
        rig.monitor.addListener(incident -> {
            throw new AssertionError(calls.incrementAndGet());
        });
        fail("charge", "a");
        fail("charge", "b");
        assertThat(rig.afterGrace()).hasSize(2);
        rig.monitor.check();
        assertThat(calls).hasValue(2);
        assertThat(rig.log.headlines())
                .filteredOn(line -> line.contains("failed with java.lang.AssertionError"))
                .hasSize(1);
    }

    @Test
    void aCyclicCauseEndsAndADeepOneKeepsItsRoot() {
        IOException cyclic = new IOException("cyclic");
        cyclic.initCause(new IOException("back", cyclic));
        held.add(Promise.reject(cyclic));
        held.add(Promise.reject(Storms.deepCause()));
        List<Incident> incidents = rig.afterGrace();
        assertThat(incidents.get(0).causes())
                .extracting(Incident.Cause::message)
                .containsExactly("back");
        assertThat(incidents.get(1).causes())
                .hasSize(8)
                .last()
                .extracting(Incident.Cause::message)
                .isEqualTo("root");
        assertThat(incidents.get(1).omittedCauses()).isEqualTo(10_000 - 8);
    }

    @Test
    void aLongMessageIsCutAndSaysByHowMuch() {
        fail("charge", "x".repeat(1000));
        fail("charge", "x".repeat(100_000));
        assertThat(rig.afterGrace())
                .extracting(Incident::message)
                .containsExactlyInAnyOrder("x".repeat(1000), "x".repeat(968) + "... (99032 more characters)");
    }

    @Test
    void anExceptionWhoseEveryMethodThrowsIsStillReported() {
        held.add(Promise.reject(new IllegalStateException() {
            @Override
            public String getMessage() {
                throw new StackOverflowError();
            }

            @Override
            public synchronized Throwable getCause() {
                throw new UnsupportedOperationException();
            }

            @Override
            public StackTraceElement[] getStackTrace() {
                return null;
            }
        }));
        assertThat(rig.onlyIncident().message()).contains("reading it threw java.lang.StackOverflowError");
        assertThat(valueIn(held.get(0).thenApply(String::trim).exceptionally(thrown -> "handled")))
                .isEqualTo("handled");
    }

    @Test
    void theEndOfAnIncidentThatHasLeftTheStoreHasItsDetailsUnlessVeryManyAreOpen() {
        List<Optional<String>> ended = new CopyOnWriteArrayList<>();
        rig.monitor.addListener(new IncidentListener() {
            @Override
            public void reported(Incident incident) {}

            @Override
            public void handled(Incident incident) {
                ended.add(Optional.ofNullable(incident.message()));
            }
        });
        for (int i = 0; i < 1_100; i++) {
            fail("charge", "number " + i);
            rig.monitor.flush();
        }
        held.get(0).orElse("");
        held.get(1_080).orElse("");
        rig.monitor.check();
        assertThat(ended).containsExactly(Optional.of("number 0"), Optional.empty());
    }
}

package io.promisewatch.monitor;

import static io.promisewatch.support.Outcome.raise;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Without the agent, a promise is dropped at its chain's last step, unless that step's method returns it. */
class DroppedAtTest {
    @AutoClose
    final Rig rig = new Rig(builder -> builder.traces(TraceMode.SITES));

    private static Promise<String> load() {
        return Promise.<String>attempt(() -> raise(new IOException("down"))).named("load");
    }

    private static Promise<String> loadThroughAVariable(boolean cached) {
        Promise<String> loaded = cached ? Promise.resolve("cached") : load().then(String::strip);
        return loaded;
    }

    private static List<String> droppedLines(Rig rig) {
        return rig.afterGrace().stream()
                .filter(incident -> incident.kind() == IncidentKind.UNHANDLED)
                .map(incident -> incident.droppedAt() == null ? "?" : Lines.at(incident.droppedAt()))
                .toList();
    }

    @ParameterizedTest
    @EnumSource(names = {"SITES", "ADAPTIVE", "FULL"})
    void eachKindOfLastStepIsNamedAndIsAProblemOfItsOwn(TraceMode traces) {
        try (Rig own = new Rig(builder -> builder.traces(traces))) {
            Promise<String> stripped = load().then(String::strip);
            stripped.tap(value -> {}); // tap
            load().timeout(ofMillis(5)); // timeout of a failure
            load().delay(ofMillis(5)); // delay
            Promises.all(List.of(load())); // all
            Promise.reject(new IOException()); // reject
            own.keep(Promise.defer()).promise().timeout(ofMillis(5)); // timeout
            own.clock.advance(ofMillis(5));

            assertThat(droppedLines(own))
                    .containsExactly("tap", "timeout of a failure", "delay", "all", "reject", "timeout");
            assertThat(own.monitor.overview().problems())
                    .hasSize(6)
                    .extracting(Problem::droppedAt)
                    .doesNotContainNull();
            assertThat(own.log.records().get(0).lines().toList().get(1))
                    .startsWith("dropped at " + DroppedAtTest.class.getName());
        }
    }

    @Test
    void aHelperThatReturnsItsChainIsNeverBlamed() {
        load();
        loadThroughAVariable(false);

        assertThat(droppedLines(rig)).containsExactly("?", "?");
        assertThat(rig.log.records().get(0)).contains("dropped at an unknown line");
    }

    @Test
    void inAStormEveryFailureIsCountedUnderItsOwnLastStep() {
        for (int i = 0; i < 15_000; i++) {
            load().then(String::strip); // often
            if (i % 3 == 0) {
                load().then(String::strip); // seldom
            }
        }
        rig.afterGrace();

        assertThat(rig.monitor.overview().problems())
                .extracting(problem ->
                        Lines.at(problem.droppedAt()) + " " + problem.counts().count())
                .containsExactlyInAnyOrder("often 15000", "seldom 5000");
    }

    @Test
    void aFailureTravelsOnFromAWhenCompleteThatIsReturnedOrContinued() {
        load().whenComplete((value, thrown) -> {}).then(String::strip); // continued
        cleanedUp();
        load().whenCompleteAsync((value, thrown) -> {}, Runnable::run);

        assertThat(rig.verdicts())
                .containsExactly("UNHANDLED down", "UNHANDLED down", "DISCARDED down by whenComplete");
        assertThat(droppedLines(rig)).containsExactly("continued", "?");
    }

    private static Promise<String> cleanedUp() {
        return load().whenComplete((value, thrown) -> {});
    }

    @Test
    void aClosingCallbackThatThrowsIsAnAlarmThatShowsBothExceptions() {
        load().whenComplete((value, thrown) -> Objects.requireNonNull(value)); // closing

        assertThat(droppedLines(rig)).containsExactly("closing");
        assertThat(rig.afterGrace().get(0).toString())
                .contains("IOException: down", "threw java.lang.NullPointerException");
    }

    @Test
    void anIgnoreRuleMatchesTheDroppedLine() {
        try (Rig own = new Rig(builder -> builder.ignorePackages(List.of(Careless.class.getName())))) {
            Careless.drop(load());

            assertThat(own.afterGrace()).isEmpty();
            assertThat(own.monitor.totals().ignored()).isOne();
        }
    }

    private static final class Careless {
        static void drop(Promise<String> promise) {
            promise.then(String::strip);
        }
    }

    @Test
    void aHandlerThatGoesThroughAReferenceToThenDoesNotTakeTheLineOfAnInlineOne() {
        Promise<String> one = Promise.resolve("one");
        Function<ThrowingFunction<String, String>, Promise<String>> then = one::then;
        ThrowingFunction<String, String> elsewhere = value -> raise(new IOException("shared"));
        then.apply(elsewhere).then(value -> value).orElse("");
        one.then(elsewhere);

        assertThat(Lines.steps(rig.onlyIncident())).containsExactly("?");
        assertThat(droppedLines(rig)).containsExactly("?");
    }

    @Test
    void whatIsPendingIsListedByLine() {
        rig.keep(Promise.<String>create(resolver -> {})).then(String::strip); // made and awaited
        rig.after(Duration.ofSeconds(3));

        assertThat(rig.monitor.pending().groups()).singleElement().satisfies(group -> {
            assertThat(Lines.at(group.site())).isEqualTo("made and awaited");
            assertThat(group.oldest()).hasSeconds(3);
            assertThat(group.source()).isEqualTo(IncidentSource.PROMISE);
            assertThat(group.waiters()).hasSize(1);
        });
    }
}

package io.promisewatch.flow;

import static io.promisewatch.support.Eventually.eventually;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.monitor.Counts;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.trace.Segment;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class GuardDeadlockTest {
    @AutoClose
    final Rig rig = new Rig();

    final Guard guard = Guard.of(1);

    private Promise<Integer> inner() {
        return guard.call(() -> 1); // inner
    }

    @Test
    void aTaskThatWaitsForItsOwnGuardIsStuckWithBothLines() {
        guard.flatCall(this::inner); // outer
        guard.call(() -> "an innocent call");

        assertThat(rig.after(ofSeconds(29))).isEmpty();
        assertThat(rig.after(ofSeconds(1))).singleElement().satisfies(incident -> {
            assertThat(incident.kind()).isEqualTo(IncidentKind.STUCK);
            assertThat(Lines.at(incident.site())).isEqualTo("inner");
            assertThat(Lines.of(incident, Segment.Role.WAITER)).containsExactly("inner", "outer");
            assertThat(incident.toString()).contains("waits for a slot of a deadlocked guard");
        });
    }

    @Test
    void theReportIsClosedWhenATimeoutEndsTheDeadlock() {
        guard.flatCall(() -> inner().timeout(ofMinutes(5))).orElse(0);
        guard.flatCall(() -> Promise.delayed(ofHours(1)));
        guard.call(() -> "keeps the queue from emptying");
        assertThat(rig.after(ofMinutes(1))).hasSize(1);

        rig.after(ofMinutes(5));

        assertThat(rig.counts(IncidentKind.STUCK)).isEqualTo(new Counts(0, 1, 0));
    }

    @Test
    void twoGuardsThatWaitForEachOtherAreBothStuck() {
        Guard other = Guard.of(1);
        guard.flatCall(() -> Promise.delayed(ofMillis(1)).flatMap(nothing -> other.call(() -> 1)));
        other.flatCall(this::inner);
        rig.clock.advance(ofMillis(1));

        assertThat(rig.after(ofMinutes(1)))
                .extracting(Incident::kind)
                .containsExactly(IncidentKind.STUCK, IncidentKind.STUCK);
    }

    @Test
    void aCoroutineThatAwaitsItsOwnGuardIsStuck() {
        CancellationSource source = new CancellationSource();
        guard.flatCall(() -> Coroutine.call(source.token(), co -> co.await(inner())));

        eventually(() ->
                assertThat(rig.after(ofMinutes(1))).extracting(Incident::kind).containsExactly(IncidentKind.STUCK));
        source.cancel();
    }

    @Test
    void aLongQueueWhoseTasksKeepFinishingIsNoAlarm() {
        List<Promise<Void>> calls = Stream.generate(() -> guard.flatCall(() -> Promise.delayed(ofSeconds(45))))
                .limit(20)
                .toList();
        calls.forEach(call -> call.consume(nothing -> {}));

        for (int i = 0; i < 20; i++) {
            assertThat(rig.after(ofSeconds(45))).isEmpty();
        }
        assertThat(calls).allMatch(call -> call.inspect().isFulfilled());
        assertThat(rig.monitor.totals().pending()).isZero();
    }

    @Test
    void aNestedCallIsNoAlarmWhileAnotherSlotWillComeFreeOrIfNothingWaitsForIt() {
        Guard two = Guard.of(2);
        two.flatCall(() -> Promise.delayed(ofHours(1)));
        Promise<Integer> nested = two.flatCall(() -> two.call(() -> 1));
        guard.flatCall(() -> {
            inner().done();
            return Promise.delayed(ofHours(1));
        });

        assertThat(rig.after(ofMinutes(59))).isEmpty();
        assertThat(rig.after(ofMinutes(1))).isEmpty();
        assertThat(valueIn(nested)).isOne();
    }
}

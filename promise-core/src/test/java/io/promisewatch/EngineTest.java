package io.promisewatch;

import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.monitor.Monitor;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EngineTest {
    @AutoClose
    final Rig first = new Rig();

    @Test
    void theLatestInstalledEngineIsTheDefaultAndTheyMayLeaveInAnyOrder() {
        Rig second = new Rig();
        try (Rig third = new Rig()) {
            second.close();
            assertThat(Engine.getDefault()).isSameAs(third.engine);
            assertThat(Monitor.getDefault()).isSameAs(third.monitor);
        }
        assertThat(Engine.getDefault()).isSameAs(first.engine);
        assertThat(Monitor.getDefault()).isSameAs(first.monitor);
        assertThatThrownBy(second.engine::install).hasMessage("the engine is closed");
    }

    @Test
    void aDerivedPromiseAndWhatItsHandlerStartsKeepTheParentsEngine() {
        Promise<String> promise = Promise.resolve("first");
        try (Rig second = new Rig()) {
            promise.tap(name -> Promise.reject(new IOException("nested"))).then(name -> raise(new IOException(name)));
            Promises.all(List.of(promise)).then(names -> raise(new IOException("combined")));
            second.engine.when(promise).then(name -> raise(new IOException("brought over")));
            Promise.reject(new IOException("second"));
            assertThat(first.verdicts())
                    .containsExactlyInAnyOrder("UNHANDLED nested", "UNHANDLED first", "UNHANDLED combined");
            assertThat(second.verdicts()).containsExactly("UNHANDLED brought over", "UNHANDLED second");
        }
    }

    @Test
    void aBindingHoldsForItsThreadUntilItIsClosed() {
        try (Rig second = new Rig()) {
            Engine.Registration binding = first.engine.bind();
            System.gc();
            assertThat(Engine.current()).isSameAs(first.engine);
            assertThat(CompletableFuture.supplyAsync(Engine::current).join()).isSameAs(second.engine);
            binding.close();
            assertThat(Engine.current()).isSameAs(second.engine);
        }
    }

    @Test
    void aFailureAfterItsMonitorHasClosedGoesToTheDefaultMonitor() {
        Deferred<String> leftOver;
        try (Rig second = new Rig()) {
            leftOver = second.engine.defer();
        }
        leftOver.reject(new IOException("late"));
        assertThat(first.verdicts()).containsExactly("UNHANDLED late");
    }

    @Test
    void closingCancelsTheTimersWithoutAnAlarmAndHandlersStillRun() throws Exception {
        Engine engine = Engine.builder().build();
        Promise<Integer> delayed = engine.resolve(1).delay(ofHours(1));
        Promise<Object> limited = engine.defer().promise().timeout(ofHours(1));
        engine.close();
        assertThat(List.of(
                        delayed,
                        limited,
                        engine.resolve(1).delay(ofHours(1)),
                        engine.defer().promise().timeout(ofHours(1))))
                .allSatisfy(promise -> assertThat(reasonOf(promise)).isInstanceOf(CancellationException.class));
        assertThat(engine.resolve(1).then(one -> one + 1).await()).isEqualTo(2);
        assertThat(first.verdicts()).isEmpty();
    }

    @Test
    void namedPromisesAreTimed() {
        List<String> timings = new ArrayList<>();
        try (Rig rig = new Rig(
                builder -> {},
                builder -> builder.timingListener((name, elapsed, fulfilled) -> {
                    timings.add(name + " " + elapsed.toMillis() + " " + fulfilled);
                    throw new IllegalStateException("the listener is broken");
                }))) {
            Promise<Integer> slow = Promise.resolve(1).delay(ofMillis(40)).named("slow");
            Promise.reject(new IOException()).named("failing").orElse(0);
            rig.clock.advance(ofMillis(40));
            assertThat(timings).containsExactly("failing 0 false", "slow 40 true");
            assertThat(valueIn(slow)).isOne();
            assertThat(rig.verdicts()).containsOnly("UNHANDLED the listener is broken");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "pool, pool",
        "EVENT_LOOP, event-loop",
        "' Event-Loop ', event-loop",
        "eventLoop, event-loop",
        "direct, direct",
        "'', pool"
    })
    void theSchedulerSettingIsReadAsPeopleTypeIt(String typed, String meant) {
        try (Engine engine = Engine.builder().settings(name -> typed).build()) {
            assertThat(engine.scheduler()).hasToString(meant);
        }
    }

    @Test
    void aBadSchedulerSettingSaysWhatIsAllowed() {
        assertThatThrownBy(() -> Engine.builder().settings(name -> "fast"))
                .hasMessage("Invalid value 'fast' for promisewatch.scheduler: must be one of pool, event-loop, direct");
    }
}

package io.promisewatch.flow;

import static io.promisewatch.support.Outcome.raise;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Whether stacks are captured or sites are cached, a failure names the user's line and none of ours. */
@ParameterizedClass
@EnumSource(names = {"FULL", "SITES"})
class FlowTraceTest {
    @AutoClose
    private final Rig rig;

    private final IOException failure = new IOException("boom");
    private final CancellationToken token = new CancellationSource().token();

    FlowTraceTest(TraceMode mode) {
        rig = new Rig(monitor -> monitor.traces(mode), engine -> engine.asyncExecutor(Runnable::run));
        failure.setStackTrace(new StackTraceElement[0]);
    }

    private String fail() throws Exception {
        return raise(failure);
    }

    private void assertSteps(String... lines) {
        Incident incident = rig.onlyIncident();
        assertThat(Lines.steps(incident)).containsExactly(lines);
        assertThat(Lines.at(incident.site())).isEqualTo(lines[0]);
        assertThat(incident.trace().stream().flatMap(segment -> segment.frames().stream()))
                .extracting(Frame::className)
                .filteredOn(name -> name.startsWith("io.promisewatch"))
                .containsOnly(FlowTraceTest.class.getName());
    }

    @Test
    void throughASequence() {
        Tasks.sequence(() -> "", this::fail); // sequence
        assertSteps("sequence");
    }

    @Test
    void throughAPipeline() {
        Tasks.pipeline("", List.of(text -> text, text -> fail())); // pipeline
        assertSteps("pipeline");
    }

    @Test
    void throughParallelTasks() {
        Tasks.parallel(() -> "", this::fail); // parallel
        assertSteps("parallel");
    }

    @Test
    void throughTheThousandthTurnOfALoop() {
        Loop.Items<Integer, Integer> numbers = Loop.from(0).iterate(n -> n < 1000 ? n + 1 : fail().length());
        numbers.forEach(n -> {}); // forEach
        assertSteps("forEach");
    }

    @Test
    void throughALaterAttemptOfAPoll() {
        Poll<String> poll = Poll.call(() -> rig.clock.nanoTime() == 0 ? "" : fail());
        poll.until(text -> false); // until
        rig.clock.advance(ofSeconds(1));
        assertSteps("until");
    }

    @Test
    void throughAGuardWhoseSlotAnotherCallerFreed() {
        Guard guard = Guard.of(1);
        Deferred<String> holder = Promise.defer();
        guard.flatCall(holder::promise);
        guard.call(token, () -> fail()); // call
        holder.resolve("");
        assertSteps("call");
    }

    @Test
    void throughAFullGuard() {
        Guard guard = Guard.of(1, 0);
        guard.flatCall(() -> token.delay(ofHours(1)));
        guard.call(() -> ""); // turned away
        assertSteps("turned away");
    }

    @Test
    void throughAStepInsideAGuardedTask() {
        Callable<Promise<String>> task = () -> Promise.resolve("").then(text -> fail()); // then
        Guard.of(1).flatCall(() -> task.call()); // flatCall
        assertSteps("then", "flatCall");
    }

    @Test
    void throughAnAwaitThatLetsAFailureGo() {
        ThrowingFunction<Coroutine, String> body = co -> {
            Promise<String> failing = Promise.attempt(() -> fail()); // attempt
            return co.await(failing); // await
        };
        Coroutine.call(co -> body.apply(co)); // call
        assertSteps("await", "attempt", "call");
    }

    @Test
    void throughAWatch() {
        Promise<String> started = Promise.attempt(() -> ""); // attempt
        Promise<String> watched = token.watch(started); // watch
        watched.then(text -> fail()); // then
        assertSteps("then", "watch", "attempt");
    }

    @Test
    void throughInterruptibleWork() {
        token.async(() -> fail()); // async
        assertSteps("async");
    }
}

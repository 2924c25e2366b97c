package io.promisewatch.monitor.internal.capture;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.trace.TraceMode;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The short way by which the agent's calls find their trace steps. */
class TracerTest {
    private static Tracer tracer(TraceMode mode) {
        return new Tracer(mode, new FrameFilter(List.of(), List.of()), System::nanoTime, () -> {});
    }

    private static CallSite line(int line) {
        return CallSite.at(
                "thenApply", new StackTraceElement("Shop", "pay", null, line), new CallKey("pay" + line, null, false));
    }

    @Test
    void theFirstNumberFindsItsStepAndOnlyAfterItsOwnParent() {
        Tracer tracer = tracer(TraceMode.SITES);
        CallSite other = line(2);
        TraceStep first = tracer.nextAt(tracer.root(), line(1), 1);
        TraceStep second = tracer.nextAt(tracer.root(), other, 2);

        assertThat(tracer.recall(tracer.root(), 1)).isSameAs(first);
        assertThat(tracer.recall(first, 1)).isNull();
        assertThat(tracer.recall(tracer.root(), 2)).isNull();
        assertThat(tracer.nextAt(tracer.root(), other, 2)).isSameAs(second);
    }

    @Test
    void aLineThatHasFailedIsCapturedWhileTheOthersTakeTheShortWay() {
        Tracer tracer = tracer(TraceMode.ADAPTIVE);
        CallSite healthy = line(1);
        CallSite failing = line(2);
        TraceStep usual;
        do {
            usual = tracer.nextAt(tracer.root(), healthy, 1);
        } while (usual.isCaptured());

        tracer.reported(tracer.nextAt(tracer.root(), failing, 2));

        assertThat(tracer.recall(tracer.root(), 1)).isSameAs(usual);
        assertThat(tracer.recall(tracer.root(), 2)).isNull();
        assertThat(tracer.nextAt(tracer.root(), failing, 2).isCaptured()).isTrue();
    }
}

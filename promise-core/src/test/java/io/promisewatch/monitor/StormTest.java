package io.promisewatch.monitor;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Fork;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each storm runs in 128 MB, beside a listener that hangs, one that throws, and a reader of the store. */
class StormTest {
    @ParameterizedTest
    @CsvSource({"rejections, 1000000", "fingerprints, 100000", "messages, 200", "causes, 2000"})
    void aStormEndsWithExactCountsAndABoundedLog(String kind, int count) throws Exception {
        assertThat(Fork.output(Storms.class, "-Xmx128m", kind, String.valueOf(count)))
                .isEqualTo(2 * count + " rejections, " + new Counts(0, 0, count) + "\n");
    }

    @Test
    void aStormThatIsHandledWithinTheGracePeriodIsNoIncidentAndOneHandledLateIsRetracted() {
        try (Rig rig = new Rig(builder -> builder.traces(TraceMode.SITES))) {
            IOException failure = new IOException();
            List<Promise<Object>> storm =
                    Stream.generate(() -> Promise.reject(failure)).limit(30_000).toList();
            assertThat(rig.after(ofMillis(999))).isEmpty();
            storm.subList(0, 10_000).forEach(promise -> promise.orElse(1));
            storm.subList(10_000, 15_000).forEach(promise -> promise.whenComplete((value, thrown) -> {}));
            storm.subList(15_000, 17_000).forEach(Promise::handleLater);
            rig.afterGrace();
            assertThat(rig.counts(IncidentKind.UNHANDLED)).isEqualTo(new Counts(13_000, 0, 0));
            assertThat(rig.counts(IncidentKind.DISCARDED)).isEqualTo(new Counts(5_000, 0, 0));
            storm.forEach(promise -> promise.orElse(1));
            assertThat(rig.monitor.totals().incidents()).isEqualTo(new Counts(0, 18_000, 0));
        }
    }
}

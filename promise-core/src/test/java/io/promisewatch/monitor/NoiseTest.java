package io.promisewatch.monitor;

import static io.promisewatch.support.Outcome.raise;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoiseTest {
    private static void fail(Exception failure) {
        Promise.resolve(1).then(one -> raise(failure));
    }

    @ParameterizedTest
    @CsvSource({"java.io.IOException", "IOException"})
    void anIgnoredExceptionAndItsSubclassesAreCountedAndNothingMore(String name) {
        try (Rig rig = new Rig(builder -> builder.ignoreExceptions(List.of(name)))) {
            fail(new java.net.SocketException("reset"));
            fail(new TimeoutException("slow"));
            assertThat(rig.verdicts()).containsExactly("UNHANDLED slow");
            assertThat(rig.monitor.totals().ignored()).isOne();
        }
    }

    @ParameterizedTest
    @CsvSource({"io.promisewatch, 1", "io.promisewatch.monitor.NoiseTest, 1", "io.promisewatch.mon, 0"})
    void anIgnoredPackageMatchesWholeNames(String name, int ignored) {
        try (Rig rig = new Rig(builder -> builder.ignorePackages(List.of(name)))) {
            fail(new IOException());
            assertThat(rig.afterGrace()).hasSize(1 - ignored);
            assertThat(rig.monitor.totals().ignored()).isEqualTo(ignored);
        }
    }

    @Test
    void aProblemLogsSoManyReportsAMinuteAndThenOneSummary() {
        try (Rig rig = new Rig(builder -> builder.logPerMinute(3))) {
            Runnable flood = () -> fail(new IOException("flood"));
            IntStream.range(0, 10).forEach(i -> flood.run());
            fail(new TimeoutException("rare"));
            assertThat(rig.afterGrace()).hasSize(11);
            assertThat(warnings(rig)).hasSize(4).last().asString().endsWith("rare");
            assertThat(rig.monitor.totals().dropped().logLines()).isEqualTo(7);

            rig.after(ofSeconds(58));
            assertThat(warnings(rig)).hasSize(4);
            rig.after(ofSeconds(2));
            assertThat(warnings(rig))
                    .hasSize(5)
                    .last()
                    .asString()
                    .startsWith("WARNING Left 7 more reports of problem ");
            flood.run();
            rig.afterGrace();
            assertThat(warnings(rig)).hasSize(6).last().asString().contains("[12]");
        }
    }

    @Test
    void withALimitOfZeroNothingIsLogged() {
        try (Rig rig = new Rig(builder -> builder.logPerMinute(0))) {
            fail(new IOException());
            rig.onlyIncident();
            rig.monitor.close();
            assertThat(rig.log.records()).isEmpty();
            assertThat(rig.monitor.totals().dropped().total()).isZero();
        }
    }

    @Test
    void discardedFailuresBeyondTheLogsLimitAreNotCountedAsDropped() {
        try (Rig rig = new Rig()) {
            IntStream.range(0, 15)
                    .forEach(i -> Promise.reject(new IOException()).whenComplete((value, thrown) -> {}));
            assertThat(rig.afterGrace()).hasSize(15);
            assertThat(rig.monitor.totals().dropped().total()).isZero();
        }
    }

    private static List<String> warnings(Rig rig) {
        return rig.log.headlines().stream()
                .filter(line -> line.startsWith("WARNING"))
                .toList();
    }
}

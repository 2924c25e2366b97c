package io.promisewatch.monitor;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.monitor.internal.config.MonitorConfig;
import io.promisewatch.monitor.trace.TraceMode;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    private static MonitorConfig with(String name, String value) {
        return Monitor.builder()
                .settings(Map.of("promisewatch." + name, value)::get)
                .config();
    }

    @Test
    void theDefaultsAreTheDocumentedOnes() {
        assertThat(with("traces", " "))
                .extracting(
                        MonitorConfig::enabled,
                        MonitorConfig::traces,
                        MonitorConfig::grace,
                        MonitorConfig::stuckAfter,
                        MonitorConfig::blockedAfter,
                        MonitorConfig::logPerMinute)
                .containsExactly(true, TraceMode.ADAPTIVE, 1_000_000_000L, 30_000_000_000L, 2_000_000_000L, 10);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "60s",
                "60S",
                "1m",
                "60000",
                "60000ms",
                "60000000us",
                "PT1M",
                "pt60s",
                " 1m ",
                "+1m",
                "1min",
                "60 s",
                "60sec",
                "1.0 MIN",
                "60000.0ms"
            })
    void durationsAreSpelledAsInBootOrAsPeopleWriteThem(String minute) {
        assertThat(with("monitor.grace", minute).grace()).isEqualTo(ofMinutes(1).toNanos());
    }

    @Test
    void eachSettingReachesItsField() {
        assertThat(with("traces", "SITES").traces()).isEqualTo(TraceMode.SITES);
        assertThat(with("traces", "false").traces()).isEqualTo(TraceMode.OFF);
        assertThat(with("monitor.enabled", "No").enabled()).isFalse();
        assertThat(with("monitor.grace", "1.5s").grace()).isEqualTo(1_500_000_000);
        assertThat(with("monitor.stuck-after", "1ns").stuckAfter()).isOne();
        assertThat(with("monitor.blocked-after", "1ns").blockedAfter()).isOne();
        assertThat(with("monitor.hide-messages", "TRUE").sanitizer()).isNull();
        assertThat(with("monitor.ignore.exceptions", "a.B, c.D$E,").ignoredExceptions())
                .containsExactly("a.B", "c.D$E");
        assertThat(with("monitor.ignore.packages", "a.*").ignoredPackages()).containsExactly("a");
        assertThat(with("packages.include", "a.").includedPackages()).containsExactly("a");
        assertThat(with("packages.exclude", "a.**").excludedPackages()).containsExactly("a");
        assertThat(with("log.per-minute", "10000").logPerMinute()).isEqualTo(10_000);
    }

    @ParameterizedTest
    @CsvSource({
        "traces, some, 'one of adaptive, sites, full, off'",
        "monitor.enabled, maybe, true or false",
        "monitor.grace, -1s, a duration of zero or more",
        "monitor.grace, 1.5, a duration of zero or more",
        "monitor.grace, 1 w, a duration of zero or more",
        "monitor.grace, 99999999999999999999d, a duration of zero or more",
        "monitor.stuck-after, 0, a duration above zero",
        "monitor.ignore.packages, a b, package names",
        "log.per-minute, 10001, a whole number from 0 to 10000"
    })
    void aBadValueNamesThePropertyTheValueAndWhatIsAllowed(String name, String value, String allowed) {
        assertThatThrownBy(() -> with(name, value))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith(
                        "Invalid value '" + value + "' for promisewatch." + name + ": must be " + allowed);
    }
}

package io.promisewatch.monitor.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KnownSettingsTest {

    @ParameterizedTest
    @CsvSource({
        "promisewatch.monitor.hide-message, monitor.hide-messages",
        "promisewatch.hide-message, monitor.hide-messages",
        "promisewatch.grace, monitor.grace",
        "PROMISEWATCH_MONITOR_STUK_AFTER, monitor.stuck-after",
        "promisewatch.trace, traces",
        "promisewatch.push.tokn, push.token"
    })
    void aMisspeltNameGetsTheNearestOne(String name, String nearest) {
        assertThat(KnownSettings.warning(name))
                .isEqualTo(name + " is not a setting, and has no effect. The nearest is promisewatch." + nearest);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "PromiseWatch.Monitor.StuckAfter",
                "promisewatch.packages.include[0]",
                "PROMISEWATCH_AGENT_KINDS_OFF",
                "promisewatch.dashboard.retention",
                "PROMISEWATCH_SERVICE_HOST",
                "promisewatcher.grace",
                "user.home"
            })
    void anotherSpellingOrSomebodyElsesNameGetsNoWarning(String name) {
        assertThat(KnownSettings.warning(name)).isNull();
    }

    @Test
    void everySettingInTheManualIsKnown() throws IOException {
        List<String> documented = Pattern.compile("(?m)^\\| `(promisewatch\\.[^`]+)`")
                .matcher(Files.readString(Path.of("../docs/settings.md")))
                .results()
                .map(row -> row.group(1))
                .toList();

        assertThat(documented)
                .hasSizeGreaterThan(10)
                .allSatisfy(name -> assertThat(KnownSettings.warning(name)).isNull());
    }
}

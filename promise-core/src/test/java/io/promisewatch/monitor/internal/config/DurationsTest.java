package io.promisewatch.monitor.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DurationsTest {
    @ParameterizedTest
    @CsvSource({
        "0.001s, PT0.001S",
        "+1.25 h, PT1H15M",
        "-1.5min, PT-1M-30S",
        "2.9ns, PT0.000000002S",
        "0.333333333333333333333333333334d, PT8H",
        "0.333333333333333333333333333333d, PT7H59M59.999999999S",
        "100000000000000000000ns, PT100000000000S"
    })
    void aNumberIsMultipliedExactlyAndCutToWholeNanoseconds(String text, Duration duration) {
        assertThat(Durations.parse(text)).isEqualTo(duration);
    }

    @Test
    void oneThatIsTooLongIsRefusedByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Durations.parse("9999999999999999d"))
                .withMessage("'9999999999999999d' is no duration");
    }
}

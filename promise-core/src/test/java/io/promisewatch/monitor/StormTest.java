package io.promisewatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.support.Fork;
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
}

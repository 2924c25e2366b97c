package io.promisewatch.internal.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BriefSpinTest {
    private long now;
    private final BriefSpin spin = new BriefSpin(() -> now += 1_000);

    /** Returns how long it spun for a condition that holds after so long. */
    private long waitFor(long nanos) {
        long start = now;
        spin.until(() -> now - start >= nanos);
        return now - start;
    }

    @Test
    void everyShortWaitIsSpunToItsEnd() {
        for (int i = 0; i < 100; i++) {
            assertThat(waitFor(10_000)).isEqualTo(10_000);
        }
    }

    @Test
    void longWaitsCostUnderAMicrosecondEach() {
        for (int i = 0; i < 1_000; i++) {
            assertThat(waitFor(1_000_000)).isLessThanOrEqualTo(BriefSpin.NANOS + 1_000);
        }

        assertThat(now / 1_000).isLessThan(1_000);
    }

    @Test
    void itSpinsAgainOnceWaitsAreShortAndThenForgivesOneMiss() {
        for (int i = 0; i < 1_000; i++) {
            waitFor(1_000_000);
        }
        for (int i = 0; i < 64; i++) {
            waitFor(10_000);
        }
        waitFor(1_000_000);

        assertThat(waitFor(10_000)).isEqualTo(10_000);
    }
}

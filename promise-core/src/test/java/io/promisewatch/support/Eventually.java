package io.promisewatch.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.Reference;
import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** Waits for what another thread, or the collector, brings about. */
public final class Eventually {
    private Eventually() {}

    public static void eventually(ThrowingRunnable assertion) {
        Awaitility.await()
                .pollInSameThread()
                .dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(30))
                .untilAsserted(assertion);
    }

    public static void afterCollection(ThrowingRunnable assertion) {
        eventually(() -> {
            System.gc();
            assertion.run();
        });
    }

    public static void assertCollected(Reference<?> reference) {
        afterCollection(
                () -> assertThat(reference.refersTo(null)).as("collected").isTrue());
    }
}

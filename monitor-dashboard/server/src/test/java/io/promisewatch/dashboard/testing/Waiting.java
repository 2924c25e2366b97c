package io.promisewatch.dashboard.testing;

import java.io.UncheckedIOException;
import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** One patient wait for all tests, since they may share the machine. */
public final class Waiting {

    private Waiting() {}

    public static void eventually(ThrowingRunnable assertion) {
        Awaitility.await()
                .atMost(Duration.ofSeconds(90))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(150))
                .pollInSameThread()
                .dontCatchUncaughtExceptions()
                .ignoreException(UncheckedIOException.class)
                .untilAsserted(assertion);
    }
}

package io.promisewatch.monitor;

import static io.promisewatch.support.Eventually.afterCollection;
import static io.promisewatch.support.Eventually.eventually;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What the monitor's own thread does, with no call of {@code check} to help it. */
class SweeperTest {
    /** Longer than the thread lingers when it has nothing to watch. */
    private static final Duration A_WHILE = ofMillis(1300);

    final AtomicReference<Thread> sweeper = new AtomicReference<>();
    final List<Promise<?>> held = new ArrayList<>();

    @AutoClose
    final Rig rig = new Rig(builder -> builder.traces(TraceMode.SITES)
            .ticker(this::now)
            .grace(ofMillis(20))
            .stuckAfter(ofMillis(20)));

    private long now() {
        if (Thread.currentThread().getName().equals("promisewatch-monitor")) {
            sweeper.set(Thread.currentThread());
        }
        return System.nanoTime();
    }

    private Counts counts() {
        return rig.monitor.totals().incidents();
    }

    private void staysUntilTheIncidentIsLostAndThenEnds() {
        eventually(() -> assertThat(counts()).isEqualTo(new Counts(1, 0, 0)));
        Awaitility.await().during(A_WHILE).until(sweeper.get()::isAlive);
        held.clear();
        afterCollection(() -> assertThat(counts()).isEqualTo(new Counts(0, 0, 1)));
        eventually(() -> assertThat(sweeper.get().isAlive()).isFalse());
    }

    @Test
    void itStaysForAnOpenRejection() {
        held.add(Promise.reject(new IOException()));
        staysUntilTheIncidentIsLostAndThenEnds();
    }

    @Test
    void itStaysForAStuckSource() {
        held.add(Promise.defer().promise());
        held.get(0).then(value -> value);
        staysUntilTheIncidentIsLostAndThenEnds();
    }

    @Test
    void itEndsWhenAllWentWellAndComesBackForTheNextFailure() {
        Deferred<String> source = Promise.defer();
        source.promise().orElse("");
        source.reject(new IOException());
        eventually(() -> assertThat(sweeper.get()).isNotNull().matches(thread -> !thread.isAlive()));
        held.add(Promise.reject(new IOException()));
        eventually(() -> assertThat(counts().open()).isOne());
    }
}

package io.promisewatch.internal.pool;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.monitor.internal.capture.Stitcher;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.config.Durations;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

/**
 * Warns, at most once a minute, when a pool's queue has not been empty for five seconds. It names the handlers that the
 * pool's threads were seen running most often.
 */
public final class BacklogWarning {
    private static final long AFTER_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final long REPEAT_NANOS = TimeUnit.MINUTES.toNanos(1);
    private static final int SAMPLES = 50;
    private static final int MAX_SITES = 5;

    private final MonitorIntake intake;
    private final LongSupplier clock;

    @GuardedBy("this")
    private final List<TraceStep> samples = new ArrayList<>();

    @GuardedBy("this")
    private boolean backlogged;

    @GuardedBy("this")
    private long since;

    @GuardedBy("this")
    private boolean warned;

    @GuardedBy("this")
    private long warnedAt;

    /** The clock gives nanoseconds. */
    public BacklogWarning(MonitorIntake intake, LongSupplier clock) {
        this.intake = intake;
        this.clock = clock;
    }

    synchronized void cleared() {
        backlogged = false;
        samples.clear();
    }

    /** Tasks are still queued, and the pool's threads are running these handlers. */
    synchronized void lasts(List<TraceStep> running, IntSupplier queued) {
        long now = clock.getAsLong();
        since = backlogged ? since : now;
        backlogged = true;
        if (now - since < AFTER_NANOS || (warned && now - warnedAt < REPEAT_NANOS)) {
            return;
        }
        samples.addAll(running);
        if (samples.size() >= SAMPLES) {
            List<TraceStep> taken = List.copyOf(samples);
            long nanos = now - since;
            samples.clear();
            warned = true;
            warnedAt = now;
            intake.warn(stitcher -> "Scheduler backlog for " + Durations.formatRoughly(nanos) + ", with "
                    + queued.getAsInt() + " queued. Its threads are busy with the handlers attached at "
                    + sites(stitcher, taken)
                    + ". Move slow work into Promise.async, or raise the pool's size or limit.");
        }
    }

    private static String sites(Stitcher stitcher, List<TraceStep> samples) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        samples.forEach(
                step -> counts.merge(Objects.toString(stitcher.line(step), "an unknown site"), 1, Integer::sum));
        return counts.entrySet().stream()
                .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
                .limit(MAX_SITES)
                .map(site -> site.getKey() + " (" + 100 * site.getValue() / samples.size() + "%)")
                .collect(Collectors.joining(", "));
    }
}

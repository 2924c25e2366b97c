package io.promisewatch.monitor.internal.report;

import io.promisewatch.monitor.IncidentSource;
import io.promisewatch.monitor.PendingWork;
import io.promisewatch.monitor.internal.capture.Stitcher;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.PendingSource;
import io.promisewatch.monitor.internal.support.BoundedText;
import io.promisewatch.monitor.trace.Frame;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Groups the pending sources by the line that made them. */
public final class PendingDump {
    private static final int MAX_GROUPS = 200;
    private static final int MAX_WAITERS = 5;

    /** Asking a source who waits for it costs a search, so only so many of a group are asked. */
    private static final int MAX_ASKED = 1_000;

    private final Stitcher stitcher;
    private final Map<List<@Nullable Object>, Tally> groups = new HashMap<>();
    private long pending;

    public PendingDump(Stitcher stitcher) {
        this.stitcher = stitcher;
    }

    public void add(PendingSource source, long ageNanos) {
        TraceStep made = source.traceStep();
        Stitcher.Anchor anchor = stitcher.anchor(made);
        Frame site = anchor != null ? anchor.frame() : stitcher.line(made);
        pending++;
        groups.computeIfAbsent(
                        Arrays.asList(site, made.operation(), source.futureType()),
                        unused -> new Tally(site, made.operation(), source.futureType()))
                .add(source, ageNanos);
    }

    public PendingWork build() {
        List<PendingWork.Group> shown = groups.values().stream()
                .sorted(Comparator.<Tally>comparingLong(tally -> -tally.oldest)
                        .thenComparingLong(tally -> -tally.count))
                .limit(MAX_GROUPS)
                .map(Tally::toGroup)
                .toList();
        return new PendingWork(
                Instant.now().truncatedTo(ChronoUnit.MILLIS), pending, groups.size() - shown.size(), shown);
    }

    private final class Tally {
        private final @Nullable Frame site;
        private final @Nullable String operation;
        private final @Nullable String futureType;
        private final Set<Thread> threads = new LinkedHashSet<>();
        private final Set<Frame> steps = new LinkedHashSet<>();
        private long count;
        private long oldest;
        private boolean signal = true;

        Tally(@Nullable Frame site, @Nullable String operation, @Nullable String futureType) {
            this.site = site;
            this.operation = operation;
            this.futureType = futureType;
        }

        void add(PendingSource source, long age) {
            oldest = Math.max(oldest, age);
            signal &= source.isSignal();
            if (++count > MAX_ASKED) {
                return;
            }
            for (PendingSource.Waiter waiter : source.waiters()) {
                Thread thread = waiter.thread();
                if (thread != null && threads.size() < MAX_WAITERS) {
                    threads.add(thread);
                }
                Frame line = thread == null && steps.size() < MAX_WAITERS ? stitcher.line(waiter.traceStep()) : null;
                if (line != null) {
                    steps.add(line);
                }
            }
        }

        PendingWork.Group toGroup() {
            Stream<PendingWork.Waiter> blocked = threads.stream()
                    .map(thread -> new PendingWork.Waiter(
                            BoundedText.label(thread.getName()),
                            stitcher.filter().innermost(thread.getStackTrace())));
            return new PendingWork.Group(
                    site,
                    operation,
                    futureType == null ? IncidentSource.PROMISE : IncidentSource.FUTURE,
                    futureType,
                    count,
                    Duration.ofNanos(oldest).truncatedTo(ChronoUnit.MILLIS),
                    signal,
                    Stream.concat(blocked, steps.stream().map(line -> new PendingWork.Waiter(null, line)))
                            .limit(MAX_WAITERS)
                            .toList());
        }
    }
}

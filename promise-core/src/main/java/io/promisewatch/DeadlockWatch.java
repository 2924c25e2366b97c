package io.promisewatch;

import io.promisewatch.internal.FlowSupport.SlotWatch;
import io.promisewatch.internal.FlowSupport.Slots;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import io.promisewatch.monitor.internal.intake.PendingSource;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Stands for a guard's queue in the monitor, as one pending source. It has waiters, and so can be stuck, only while the
 * guard is deadlocked. A task that is merely slow is no alarm, and one that hangs on something else is reported there.
 */
final class DeadlockWatch implements SlotWatch, PendingSource {
    private static final int MAX_REPORTED_HOLDERS = 3;

    /** The monitor asks several times a second. After a search of so many promises that found nothing, it gets a rest. */
    private static final int LONG_SEARCH = 1_000;

    private static final long REST_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final Slots slots;
    private final MonitorIntake intake;
    private volatile Ticket ticket = Ticket.NONE;
    private volatile boolean closed;
    private volatile long restsUntil = System.nanoTime();

    /** True until the next release. The monitor keeps this flag, which refers to no promise. */
    private volatile AtomicBoolean unreleased = new AtomicBoolean();

    DeadlockWatch(Slots slots, MonitorIntake intake) {
        this.slots = slots;
        this.intake = intake;
    }

    @Override
    public void start() {
        ticket = intake.pending(this);
        if (closed) {
            ticket.settled();
        }
    }

    @Override
    public void released() {
        unreleased.set(false);
    }

    @Override
    public void close() {
        closed = true;
        ticket.settled();
    }

    /** The waiters have the lines, since the call that found the guard full may have no part in the deadlock. */
    @Override
    public TraceStep traceStep() {
        return TraceStep.NONE;
    }

    @Override
    public @Nullable Supplier<RequestContext> context() {
        return null;
    }

    @Override
    public List<Waiter> waiters() {
        if (System.nanoTime() - restsUntil < 0) {
            return List.of();
        }
        // Before the search, so that a release during it counts.
        AtomicBoolean lasts = unreleased.get() ? unreleased : new AtomicBoolean(true);
        unreleased = lasts;
        DeadlockSearch search = new DeadlockSearch();
        List<DeadlockSearch.Wait> holders = search.deadlockedHolders(slots);
        if (holders.isEmpty() && search.visited() > LONG_SEARCH) {
            restsUntil = System.nanoTime() + REST_NANOS;
        }
        List<Waiter> waiters = new ArrayList<>();
        for (DeadlockSearch.Wait holder : holders.subList(0, Math.min(holders.size(), MAX_REPORTED_HOLDERS))) {
            waiters.add(new Waiter(
                    holder.gate().traceStep.named("waits for a slot of a deadlocked guard"), null, lasts::get));
            waiters.add(new Waiter(
                    holder.promise().traceStep.named("holds a slot and waits for that call"), null, lasts::get));
        }
        return waiters;
    }
}

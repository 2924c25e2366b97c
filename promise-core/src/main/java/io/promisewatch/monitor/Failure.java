package io.promisewatch.monitor;

import io.promisewatch.monitor.capture.Hop;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What is known of a rejection. It stands apart from the rejection itself, since a report must outlive that. */
final class Failure {
    private static final AtomicIntegerFieldUpdater<Failure> HOLDS =
            AtomicIntegerFieldUpdater.newUpdater(Failure.class, "holds");

    final Hop origin;
    final boolean thrownByHandler;
    final long time;
    final String thread = Thread.currentThread().getName();

    // Text takes the place of these two as soon as possible: they can hold anything, the promise included.
    @Nullable
    Throwable reason;

    @Nullable
    Supplier<RequestContext> context;

    @Nullable
    Thrown thrown;

    Subjects.@Nullable Throw throwSite;
    boolean detached;

    // Only for the text of a report, so a stale read does no harm.
    Hop last;
    boolean fromFuture;

    @Nullable
    String name;

    volatile @Nullable String discardedBy;
    volatile boolean handleLater;
    volatile boolean doomed;
    private volatile int holds;

    Failure(Throwable reason, Hop origin, boolean thrown, @Nullable Supplier<RequestContext> context, long time) {
        this.reason = reason;
        this.origin = origin;
        this.last = origin;
        this.thrownByHandler = thrown;
        this.context = context;
        this.time = time;
    }

    /** Returns the number of holds after the change. */
    int addHolds(int change) {
        return HOLDS.addAndGet(this, change);
    }

    IncidentKind kind() {
        return discardedBy == null || doomed ? IncidentKind.UNHANDLED : IncidentKind.DISCARDED;
    }

    /** Whether only its loss may be reported, not the end of its grace period. */
    boolean isExpected() {
        return holds > 0 || handleLater;
    }
}

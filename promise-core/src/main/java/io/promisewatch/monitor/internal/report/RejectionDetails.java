package io.promisewatch.monitor.internal.report;

import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What is known of a rejection. It stands apart from the rejection itself, since a report must outlive that. */
public final class RejectionDetails {
    private static final AtomicIntegerFieldUpdater<RejectionDetails> HOLDS =
            AtomicIntegerFieldUpdater.newUpdater(RejectionDetails.class, "holds");

    final TraceStep origin;
    final boolean thrownByHandler;
    public final long time;
    final String thread = Thread.currentThread().getName();

    // Text takes the place of these two as soon as possible: they can hold anything, the promise included.
    @Nullable
    Throwable reason;

    @Nullable
    Supplier<RequestContext> context;

    @Nullable
    ExceptionSnapshot thrown;

    Fingerprinter.@Nullable Throw throwSite;
    boolean detached;

    // Only for the text of a report, so a stale read does no harm.
    public TraceStep last;
    public boolean fromFuture;

    @Nullable
    public String name;

    public volatile @Nullable String discardedBy;
    public volatile boolean handleLater;
    public volatile boolean doomed;
    private volatile int holds;

    public RejectionDetails(
            Throwable reason, TraceStep origin, boolean thrown, @Nullable Supplier<RequestContext> context, long time) {
        this.reason = reason;
        this.origin = origin;
        this.last = origin;
        this.thrownByHandler = thrown;
        this.context = context;
        this.time = time;
    }

    /** Returns the number of holds after the change. */
    public int addHolds(int change) {
        return HOLDS.addAndGet(this, change);
    }

    public IncidentKind kind() {
        return discardedBy == null || doomed ? IncidentKind.UNHANDLED : IncidentKind.DISCARDED;
    }

    /** Whether only its loss may be reported, not the end of its grace period. */
    public boolean isExpected() {
        return holds > 0 || handleLater;
    }
}

package io.promisewatch.monitor.internal.report;

import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.FutureVerdict;
import io.promisewatch.monitor.internal.intake.Patience;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What is known of a rejection. It stands apart from the rejection itself, since a report must outlive that. */
public final class RejectionDetails {
    private static final AtomicIntegerFieldUpdater<RejectionDetails> HOLDS =
            AtomicIntegerFieldUpdater.newUpdater(RejectionDetails.class, "holds");

    private static final AtomicIntegerFieldUpdater<RejectionDetails> PEEKS =
            AtomicIntegerFieldUpdater.newUpdater(RejectionDetails.class, "peeks");

    /** A holder with no step counts wherever the failure goes on to. */
    private record Holder(CallSite site, @Nullable TraceStep step) {}

    final TraceStep origin;
    final boolean thrownByHandler;
    public final long time;
    final String thread = Thread.currentThread().getName();

    // Text takes the place of these two as soon as possible: they can hold anything, the promise included.
    volatile @Nullable KeptException reason;

    @Nullable
    Supplier<RequestContext> context;

    @Nullable
    ExceptionSnapshot thrown;

    Fingerprinter.@Nullable Throw throwSite;
    boolean detached;

    // Only for the text of a report, so a stale read does no harm.
    public TraceStep last;
    public @Nullable String futureType;
    public @Nullable String explanation;

    @Nullable
    public String name;

    public volatile @Nullable String discardedBy;
    /** Turned into {@link #callbackFailure} as soon as possible, like the reason. */
    volatile @Nullable KeptException callbackThrew;

    volatile @Nullable String callbackFailure;

    /** The call that the agent saw with the failed promise or future. */
    private volatile @Nullable Holder holder;

    private volatile int peeks;

    public volatile Patience patience = Patience.NORMAL;
    public volatile boolean handleLater;
    public volatile boolean doomed;
    private volatile int holds;

    public RejectionDetails(
            Throwable reason, TraceStep origin, boolean thrown, @Nullable Supplier<RequestContext> context, long time) {
        this.reason = new KeptException(reason);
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

    /** Counts the {@code whenComplete} steps that are the end of a chain. */
    public void addPeeks(int change) {
        PEEKS.addAndGet(this, change);
    }

    /** See {@link Rejection#heldAt}. */
    public void heldAt(CallSite site, TraceStep step, boolean dropped) {
        if (dropped || !isDropped()) {
            holder = new Holder(site, dropped ? null : step);
        }
    }

    /** Takes the agent's verdict on a future's failure. Only one thread at a time may call this. */
    public void judged(FutureVerdict verdict) {
        futureType = verdict.futureType();
        explanation = verdict.explanation();
        last = verdict.last();
        CallSite site = verdict.droppedAt();
        holder = site == null ? null : new Holder(site, null);
        patience = verdict.patience();
        holds = verdict.held() ? 1 : 0;
        discardedBy = verdict.discardedBy();
        Throwable inCallback = verdict.callbackThrew();
        if (inCallback != null && callbackThrew == null && callbackFailure == null) {
            callbackThrew(inCallback);
        }
    }

    /** See {@link Rejection#callbackThrew}. */
    public void callbackThrew(Throwable thrown) {
        callbackThrew = new KeptException(thrown);
    }

    /** Says whether a report will read its exceptions. In a storm, that holds only for the example of each cohort. */
    public void setWanted(boolean wanted) {
        for (KeptException kept : Arrays.asList(reason, callbackThrew)) {
            if (kept != null) {
                kept.setWanted(wanted);
            }
        }
    }

    /** Returns the call that the agent saw last with it, if that still counts. */
    @Nullable
    CallSite holder() {
        Holder known = holder;
        return known != null && (known.step == null || known.step == last) ? known.site : null;
    }

    /** Returns an object that is the same for all failures that the same call dropped. It is cheap, and reads no class file. */
    public CallSite dropper() {
        return Objects.requireNonNullElse(holder(), last.usersSite());
    }

    private boolean isDropped() {
        Holder known = holder;
        return known != null && known.step == null;
    }

    /** Returns why it is no alarm, or null if it is one. */
    public @Nullable String excuse() {
        boolean logged = peeks > 0 && !isDropped() && callbackThrew == null && callbackFailure == null;
        return discardedBy == null && logged ? "whenComplete" : discardedBy;
    }

    public IncidentKind kind() {
        return excuse() == null || doomed ? IncidentKind.UNHANDLED : IncidentKind.DISCARDED;
    }

    /** Whether only its loss may be reported, not the end of its grace period. */
    public boolean isExpected() {
        return holds > 0 || handleLater;
    }
}

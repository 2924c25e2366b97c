package io.promisewatch.agent.hook;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.agent.hook.CustodyRules.End;
import io.promisewatch.agent.hook.CustodyRules.Standing;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * One failure, shared by the futures that only pass it on. The monitor has a report of it for as long as it has come to
 * an end in one of them, and no handler has seen it.
 */
public final class FutureRejection {
    private static final String STOPPED =
            "This periodic job has stopped: an executor never runs a job again once it has thrown."
                    + " Catch the exception inside the job.";

    /** Identifies it to those who must not keep it alive. */
    final Object id = new Object();

    /**
     * Null once it is handled. The futures keep the exception alive, and this must not: it may refer to one of them, which
     * a late agent's map would then keep for ever.
     */
    private volatile @Nullable WeakReference<Throwable> reason;

    private volatile @Nullable WeakReference<Throwable> callbackThrew;
    private volatile @Nullable Origin origin;

    /** The ways in which it has ended, in their order. A cached future may have millions of dependents, but few lines. */
    @GuardedBy("this")
    private final Map<Ending, Long> ends = new LinkedHashMap<>(2);

    @GuardedBy("this")
    private int seenByLibraries;

    @GuardedBy("this")
    private int readInTransit;

    @GuardedBy("this")
    private boolean siblingsTold;

    @GuardedBy("this")
    private ChainScope.@Nullable Report report;

    /** The first future that is known to have the failure. */
    private record Origin(
            FutureTag tag,
            String futureType,
            boolean periodic,
            @Nullable String excuse) {}

    /** What the verdict takes from a standing, apart from its trace. Not a record, whose methods are slow to link. */
    private static final class Ending {
        final Standing standing;

        Ending(Standing standing) {
            this.standing = standing;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Ending ending
                    && ending.standing.end() == standing.end()
                    && ending.standing.holder() == standing.holder()
                    && ending.standing.readLater() == standing.readLater()
                    && Objects.equals(ending.standing.excuse(), standing.excuse());
        }

        @Override
        public int hashCode() {
            HookedCall holder = standing.holder();
            return holder == null ? 0 : holder.serial;
        }
    }

    /** Takes what the future holds, which may be wrapped in a {@code CompletionException}. */
    public FutureRejection(Throwable thrown) {
        Throwable cause = thrown instanceof CompletionException ? JdkObjects.causeOf(thrown) : null;
        Throwable unwrapped = cause != null ? cause : thrown;
        this.reason = unwrapped instanceof CancellationException ? null : new WeakReference<>(unwrapped);
    }

    /** Lists a failure that came too late to be the future's result. */
    public static void discard(Throwable thrown, FutureModel model, Object future, FutureTag tag, String operation) {
        FutureRejection rejection = new FutureRejection(thrown);
        try {
            rejection.begins(model, future, tag);
            rejection.move(
                    null,
                    new Standing(
                            End.EXCUSED,
                            null,
                            Objects.requireNonNull(tag.traceStep),
                            operation,
                            false,
                            false,
                            false,
                            false));
        } finally {
            Reference.reachabilityFence(thrown);
        }
    }

    /** Notes the future as the failure's origin, unless one is known. */
    public synchronized void begins(FutureModel model, Object future, FutureTag tag) {
        Throwable thrown = reason();
        if (origin == null && thrown != null) {
            boolean periodic =
                    Objects.requireNonNull(tag.site).has(CallTraits.PERIODIC) || PendingFuture.isPeriodic(future);
            origin = new Origin(tag, model.typeName(future), periodic, model.excuse(future, tag, thrown));
            Objects.requireNonNull(tag.scope).began(thrown, Objects.requireNonNull(tag.traceStep));
        }
    }

    /** A {@code whenComplete} callback has got the failure, and has thrown. */
    public void callbackThrew(Throwable thrown) {
        if (reason != null && callbackThrew == null) {
            callbackThrew = new WeakReference<>(thrown);
        }
    }

    boolean hasCallbackThrown() {
        return callbackThrew != null;
    }

    boolean beganInStep(FutureTag tag) {
        Origin known = origin;
        return known != null && known.tag == tag && tag.site != null && tag.site.has(CallTraits.STEP);
    }

    @Nullable
    HookedCall originSite() {
        Origin known = origin;
        return known == null ? null : known.tag.site;
    }

    boolean isPeriodic() {
        Origin known = origin;
        return known != null && known.periodic;
    }

    @Nullable
    Throwable reason() {
        return get(reason);
    }

    private static @Nullable Throwable get(@Nullable WeakReference<Throwable> reference) {
        return reference == null ? null : reference.get();
    }

    /** Returns the scope of the chain in which it began. */
    @Nullable
    ChainScope scope() {
        Origin known = origin;
        return known == null ? null : known.tag.scope;
    }

    /** Ends it for good. Returns the exception if futures that have it too should hear of that. */
    synchronized @Nullable Throwable handle() {
        Throwable seen = forSiblings();
        reason = null;
        callbackThrew = null;
        ends.clear();
        tellMonitor();
        return seen;
    }

    /** Counts one future's change, and tells the monitor. Returns what {@link #handle} does. */
    synchronized @Nullable Throwable move(@Nullable Standing before, @Nullable Standing now) {
        if (reason == null) {
            return null;
        }
        count(before, -1);
        count(now, 1);
        tellMonitor();
        return now != null && (now.seen() || now.read()) ? forSiblings() : null;
    }

    @GuardedBy("this")
    private @Nullable Throwable forSiblings() {
        boolean first = !siblingsTold;
        siblingsTold = true;
        return first ? reason() : null;
    }

    @GuardedBy("this")
    private void count(@Nullable Standing standing, int change) {
        if (standing == null) {
            return;
        }
        seenByLibraries += standing.seenByLibrary() ? change : 0;
        readInTransit += standing.read() ? change : 0;
        if (standing.end() != End.TIED) {
            Ending ending = new Ending(standing);
            long futures = ends.getOrDefault(ending, 0L) + change;
            if (futures > 0) {
                ends.put(ending, futures);
            } else {
                ends.remove(ending);
            }
        }
    }

    @GuardedBy("this")
    private void tellMonitor() {
        Throwable thrown = reason();
        Origin from = origin;
        ChainScope.Verdict verdict = reason == null || from == null || readInTransit > 0 ? null : verdict(from);
        if (from == null || verdict == null) {
            if (report != null) {
                report.handled();
                report = null;
            }
        } else if ((report == null || !report.update(verdict)) && thrown != null) {
            report = Objects.requireNonNull(from.tag.scope)
                    .failed(thrown, Objects.requireNonNull(from.tag.traceStep), verdict);
        }
    }

    /** Returns null if there is nothing to report. */
    @GuardedBy("this")
    private ChainScope.@Nullable Verdict verdict(Origin from) {
        Standing dropped = first(End.DROPPED);
        Standing held = first(End.HELD);
        Standing decisive = dropped != null ? dropped : first(End.EXCUSED);
        decisive = decisive != null ? decisive : first(End.KEPT);
        decisive = decisive != null ? decisive : held;
        if (decisive == null) {
            return null;
        }
        String excuse = from.excuse != null ? from.excuse : decisive.excuse();
        if (excuse != null && seenByLibraries > 0) {
            // A library's callback silences no alarm, but what it saw was not discarded.
            return null;
        }
        HookedCall holder = decisive.holder();
        MonitorPort port = holder == null ? null : holder.port();
        return new ChainScope.Verdict(
                from.futureType,
                port == null ? null : port.site(),
                decisive.traceStep(),
                excuse,
                from.periodic,
                decisive.end() == End.KEPT && decisive.readLater(),
                held != null,
                from.periodic ? STOPPED : null,
                get(callbackThrew));
    }

    @GuardedBy("this")
    private @Nullable Standing first(End end) {
        for (Ending ending : ends.keySet()) {
            if (ending.standing.end() == end) {
                return ending.standing;
            }
        }
        return null;
    }
}

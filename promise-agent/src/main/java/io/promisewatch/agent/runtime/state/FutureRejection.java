package io.promisewatch.agent.runtime.state;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.agent.runtime.jdk.JdkObjects;
import io.promisewatch.agent.runtime.rules.Call;
import io.promisewatch.agent.runtime.rules.End;
import io.promisewatch.agent.runtime.rules.Fact;
import io.promisewatch.agent.runtime.rules.Facts;
import io.promisewatch.agent.runtime.rules.Rule;
import io.promisewatch.agent.runtime.rules.Standing;
import io.promisewatch.agent.runtime.rules.Verdict;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * One failure, shared by the futures that only pass it on. The monitor has a report of it for as long as it has come to
 * an end in one of them, and no handler has seen it.
 */
public final class FutureRejection {

    /** Identifies it to those who must not keep it alive. */
    final Object id = new Object();

    /**
     * Null once it is handled. The futures keep the exception alive, and this must not: it may refer to one of them, which
     * a late agent's map would then keep for ever.
     */
    private volatile @Nullable WeakReference<Throwable> reason;

    private volatile @Nullable WeakReference<Throwable> callbackThrew;
    private volatile @Nullable Origin origin;

    /** The ways in which it has ended, in their order. */
    @GuardedBy("this")
    private final Map<Standing, Branch> ends = new LinkedHashMap<>(2);

    @GuardedBy("this")
    private int seenByLibraries;

    @GuardedBy("this")
    private int readInTransit;

    @GuardedBy("this")
    private boolean siblingsTold;

    @GuardedBy("this")
    private ChainScope.@Nullable Report report;

    /** The first future that is known to have the failure, with the {@link Facts} that it gives to all the others. */
    record Origin(
            FutureTag tag,
            String futureType,
            Set<Fact> facts,
            @Nullable String takenBy) {}

    /** How many futures have one standing, and the trace step of the first. */
    private record Branch(Object traceStep, long futures) {}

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
            Origin from = rejection.origin;
            if (from != null) {
                Standing standing = Rule.judge(
                        new Facts(from.facts, Objects.requireNonNull(tag.site), null, operation, null, from.takenBy));
                rejection.move(tag, null, standing);
                VerdictLog.judged(rejection, standing);
            }
        } finally {
            Reference.reachabilityFence(thrown);
        }
    }

    /** Notes the future as the failure's origin, unless one is known. */
    synchronized void begins(FutureModel model, Object future, FutureTag tag) {
        Throwable thrown = reason();
        if (origin == null && thrown != null) {
            Set<Fact> facts = FactFinder.ofOrigin(model, future, Objects.requireNonNull(tag.site), thrown);
            origin = new Origin(tag, model.typeName(future), facts, model.failureTakenBy(future));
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

    @Nullable
    Origin origin() {
        return origin;
    }

    /** Returns the {@linkplain Call#siblingFamily family} of the future in which it began, if that has one. */
    @Nullable
    String siblingFamily() {
        Origin known = origin;
        return known == null ? null : Objects.requireNonNull(known.tag.site).siblingFamily();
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
    synchronized @Nullable Throwable move(FutureTag future, @Nullable Standing before, @Nullable Standing now) {
        if (reason == null) {
            return null;
        }
        count(future, before, -1);
        count(future, now, 1);
        tellMonitor();
        return now != null && now.isSeen() ? forSiblings() : null;
    }

    @GuardedBy("this")
    private @Nullable Throwable forSiblings() {
        boolean first = !siblingsTold;
        siblingsTold = true;
        return first ? reason() : null;
    }

    @GuardedBy("this")
    private void count(FutureTag future, @Nullable Standing standing, int change) {
        if (standing == null) {
            return;
        }
        seenByLibraries += standing.isSeenByLibrary() ? change : 0;
        readInTransit += standing.facts().has(Fact.READ_IN_TRANSIT) ? change : 0;
        if (standing.end() != End.GOES_ON) {
            Branch known = ends.getOrDefault(standing, new Branch(Objects.requireNonNull(future.traceStep), 0));
            if (known.futures + change > 0) {
                ends.put(standing, new Branch(known.traceStep, known.futures + change));
            } else {
                ends.remove(standing);
            }
        }
    }

    @GuardedBy("this")
    private void tellMonitor() {
        Throwable thrown = reason();
        Origin from = origin;
        Verdict verdict = verdict();
        if (from == null || verdict == null) {
            if (report != null) {
                report.handled();
                report = null;
            }
            return;
        }
        ChainScope.Failure failure = describe(from, verdict);
        if ((report == null || !report.update(failure)) && thrown != null) {
            report = Objects.requireNonNull(from.tag.scope)
                    .failed(thrown, Objects.requireNonNull(from.tag.traceStep), failure);
        }
    }

    /** Returns null if there is nothing to report. */
    synchronized @Nullable Verdict verdict() {
        return Verdict.of(ends.keySet(), seenByLibraries > 0, readInTransit > 0);
    }

    @GuardedBy("this")
    private ChainScope.Failure describe(Origin from, Verdict verdict) {
        MonitorPort port = verdict.decisive().facts().holder() instanceof HookedCall holder ? holder.port() : null;
        return new ChainScope.Failure(
                from.futureType,
                verdict,
                port == null ? null : port.site(),
                Objects.requireNonNull(ends.get(verdict.decisive())).traceStep,
                get(callbackThrew));
    }
}

package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.jit.DontInline;
import io.promisewatch.agent.runtime.rules.CallTraits;
import io.promisewatch.agent.runtime.rules.HolderRules;
import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Notes which of the application's calls has a future: the first gives it its tag, and each later one takes it over. */
public final class Custody {

    private Custody() {}

    /**
     * A call has returned this object.
     *
     * @param prepared a tag with the call's trace step, if that was taken before the call
     */
    public static void received(@Nullable Object result, HookedCall site, @Nullable FutureTag prepared) {
        FutureModel model = FutureModels.of(result);
        if (result == null || model == null) {
            receivedOther(result, site);
            return;
        }
        List<Object> wrapped = model.wrapped(result);
        if (wrapped != null) {
            receivedAll(wrapped, site, prepared);
            return;
        }
        FutureTag known = model.tag(result);
        if (known != null && known.site != null) {
            try {
                takeOver(known, site);
            } finally {
                // Only the future keeps its exception alive, until the monitor has been told.
                Reference.reachabilityFence(result);
            }
        } else if (!model.hasEndedWell(result) || site.has(CallTraits.COMPLETED)) {
            // One that has its value is no part of anybody's trace, and costs nothing.
            tag(model, result, site, known, prepared);
        }
    }

    @DontInline
    private static void receivedAll(List<Object> futures, HookedCall site, @Nullable FutureTag prepared) {
        futures.forEach(future -> received(future, site, prepared));
    }

    /** A promise has no tag, but it can be told of a call that drops or only keeps it. */
    @DontInline
    private static void receivedOther(@Nullable Object result, HookedCall site) {
        if (result instanceof CompletionStage && HolderRules.holdsPromise(site)) {
            MonitorPort port = site.port();
            if (port != null) {
                port.holds(result, site.has(CallTraits.DROPPED));
            }
        }
    }

    @DontInline
    private static void tag(
            FutureModel model,
            Object future,
            HookedCall site,
            @Nullable FutureTag derived,
            @Nullable FutureTag prepared) {
        FutureTag tag = prepared != null ? prepared.copy() : continuing(site, future, derived);
        if (tag != null) {
            tag.heldBy(site);
            // A future that a library derived from a watched one only waits for that.
            tag.awaited = awaitedBy(site, future, derived);
            Tagging.installAndWatch(tag, model, future);
        }
    }

    /** Returns a tag whose trace goes on from whatever is known to lie before the future. */
    public static @Nullable FutureTag continuing(HookedCall site, Object future, @Nullable FutureTag known) {
        MonitorPort port = site.port();
        if (port == null) {
            return null;
        }
        ChainScope scope = known == null ? null : known.scope;
        if (known != null && scope != null && port.owns(scope)) {
            if (!known.shared) {
                return FutureTag.after(known.traceStep, site, port, scope);
            }
            // The request is this caller's own, and the lines before this one may be another's.
            FutureModel model = FutureModels.of(future);
            boolean constant = model != null && model.hasEndedWell(future);
            return ThreadTrail.get()
                    .begin(site, constant ? null : scope.shared(Objects.requireNonNull(known.traceStep)));
        }
        return ThreadTrail.get().begin(site, port.promiseTraceStep(future));
    }

    /** Returns what an untagged future waits for, or null if it is a source. */
    public static @Nullable Awaited awaitedBy(HookedCall site, Object future, @Nullable FutureTag derived) {
        if (derived != null && derived.awaited instanceof FutureTag parent) {
            return parent;
        }
        MonitorPort port = site.port();
        return port != null && port.promiseTraceStep(future) != null ? new Awaited.APromise() : null;
    }

    private static void takeOver(FutureTag tag, HookedCall site) {
        HookedCall before = tag.holder;
        // Nothing is written for a value in a cache, which many threads may hit at once.
        if ((tag.shared && tag.hasEndedWell()) || !HolderRules.takesOver(before, site, tag.shared)) {
            return;
        }
        if (tag.isDroppedForGood() && !site.has(CallTraits.DROPPED)) {
            tag.shared = true;
            return;
        }
        if (before != null) {
            tag.shared |= HolderRules.cameBack(before, site);
            if (tag.takenByLibrary || tag.stateIfAny() != null) {
                seeIfReturnedByLibrary(tag, before, site);
            }
        }
        tag.heldBy(site);
        if (!tag.hasEndedWell()) {
            VarHandle.fullFence();
            FutureState state = tag.stateIfAny();
            if (state != null) {
                state.review();
            }
        }
    }

    @DontInline
    private static void seeIfReturnedByLibrary(FutureTag tag, HookedCall before, HookedCall site) {
        boolean byProxy = HolderRules.cameThroughProxy(before, site, tag.shared);
        if (byProxy || HolderRules.cameThroughLibrary(before, site)) {
            tag.state().returnedByLibrary(byProxy);
        }
    }

    /** The failure of a watched future is about to go to a caller. */
    public static void failureRead(FutureModel model, Object future, FutureTag tag, Throwable failure) {
        HookedCall holder = tag.holder;
        if (holder == null
                && Objects.requireNonNull(tag.site).has(CallTraits.MANY)
                && ThreadTrail.get().hasMade(tag)) {
            // invokeAll waits with get, and swallows what that throws.
            return;
        }
        if (HolderRules.isInTransit(holder, tag.shared)) {
            tag.state().readInTransit = true;
        } else {
            tag.handled = true;
        }
        // The thread that failed it may not have said so yet.
        tag.state().ended(model, future, failure);
        if (holder != null) {
            Objects.requireNonNull(tag.scope).group.cutShort(holder);
        }
    }
}

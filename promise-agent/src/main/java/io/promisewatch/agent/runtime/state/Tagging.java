package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.jit.DontInline;
import io.promisewatch.agent.jit.ForceInline;
import io.promisewatch.agent.runtime.rules.CallTraits;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Puts a tag on its future, and tells it the future's outcome. The comment in {@link FutureTag} explains the fences. */
public final class Tagging {
    private Tagging() {}

    /** Puts the tag on the future, unless that has been handed out already. Returns the tag that the future has then. */
    @ForceInline
    public static FutureTag install(FutureTag tag, FutureModel model, Object future) {
        if (tag.pending != null) {
            tag.pending.standsFor(future);
        }
        if (tag.exclusive) {
            model.putTag(future, tag);
            // Nobody else can have a future that was just constructed.
            if (!Objects.requireNonNull(tag.site).has(CallTraits.CHAINED | CallTraits.HAND_MADE)
                    && !model.hasEndedWell(future)) {
                VarHandle.fullFence();
            }
        } else if (!model.replaceTag(future, null, tag)) {
            FutureTag winner = succeed(tag, model, future);
            if (winner != tag) {
                return winner;
            }
        }
        if (model.isDone(future)) {
            completed(tag, model, future, model.failure(future));
        } else if (tag.holder != null) {
            letTestWait(tag);
        }
        return tag;
    }

    /** Like {@link #install}. If the future waits for no other, it is a source, and so is watched for being stuck. */
    @ForceInline
    public static FutureTag installAndWatch(FutureTag tag, FutureModel model, Object future) {
        boolean source = tag.awaited == null
                && !model.isDone(future)
                && Objects.requireNonNull(tag.site).countMade();
        tag.source = source;
        FutureTag installed = install(tag, model, future);
        if (source && installed == tag) {
            StuckWatch.startSoon(new WeakFuture(future, tag));
        }
        return installed;
    }

    static void letTestWait(FutureTag tag) {
        if (tag.scope != null && tag.scope.followsWork) {
            tag.scope.follow(tag);
        }
    }

    /** Takes the place, and the facts, of a tag without a site. Returns the tag that the future has then. */
    @DontInline
    private static FutureTag succeed(FutureTag tag, FutureModel model, Object future) {
        while (true) {
            FutureTag known = model.tag(future);
            if (known != null && known.site != null) {
                return known;
            }
            if (known != null) {
                tag.handled = known.handled;
                if (known.stateIfAny() != null) {
                    tag.state().forwardedSignal = known.state().forwardedSignal;
                }
                if (known.awaited instanceof Awaited.RunningTask task) {
                    StuckWatch.pendingPart(tag, model, future, false).runner = task.thread();
                }
            }
            if (model.replaceTag(future, known, tag)) {
                return tag;
            }
        }
    }

    /** The future has its outcome; {@code failure} is null unless that is one. */
    @ForceInline
    public static void completed(FutureTag tag, FutureModel model, Object future, @Nullable Throwable failure) {
        if (failure != null || tag.reportsValue || tag.stateIfAny() != null || tag.pending != null) {
            completedWithNews(tag, model, future, failure);
        }
        tag.markDone();
        if (failure == null && tag.site != null) {
            model.endedWell(future);
        }
    }

    @DontInline
    private static void completedWithNews(
            FutureTag tag, FutureModel model, Object future, @Nullable Throwable failure) {
        HookedCall site = tag.site;
        if (site == null) {
            return;
        }
        Awaited from = tag.awaited;
        if (tag.reportsValue) {
            Objects.requireNonNull(tag.scope).settled(Objects.requireNonNull(tag.traceStep));
        }
        StuckWatch.end(tag);
        FutureRejection rejection =
                failure != null || tag.stateIfAny() != null ? tag.state().ended(model, future, failure) : null;
        // After its own failure has counted, so that one which it takes on is never without an end.
        if (from instanceof FutureTag parent && tag.stateIfAny() != null) {
            parent.changed();
            Upstream.stepLeft(parent);
            Upstream.waitersChanged(parent);
        } else if (from instanceof Awaited.Inputs inputs && tag.releaseInputs(inputs)) {
            for (FutureTag input : inputs.tags()) {
                if (input.hasEndedWell()) {
                    input.countJoins(-1);
                } else {
                    input.state().joinEnded(site.operation, rejection);
                    Upstream.stepLeft(input);
                }
            }
        }
        if (!tag.isDone()) {
            site.countCompleted();
        }
    }
}

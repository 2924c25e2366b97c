package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.runtime.rules.WaitRules;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a pending future back to what it waits for. */
public final class Upstream {
    private static final int MAX_WALK = 128;

    private Upstream() {}

    /** Returns the earliest future of the chain that is still pending, which is the one that holds the others up. */
    public static FutureTag root(FutureTag tag) {
        FutureTag step = tag;
        for (int i = 0; i < MAX_WALK; i++) {
            FutureTag before = firstPendingInput(step);
            if (before == null) {
                break;
            }
            step = before;
        }
        return step;
    }

    private static @Nullable FutureTag firstPendingInput(FutureTag tag) {
        for (FutureTag input : inputs(tag)) {
            if (!input.isDone()) {
                return input;
            }
        }
        return null;
    }

    public static List<FutureTag> inputs(FutureTag tag) {
        Awaited from = tag.awaited;
        return from instanceof FutureTag parent
                ? List.of(parent)
                : from instanceof Awaited.Inputs inputs ? inputs.tags() : List.of();
    }

    /** Has the source of the chain count its waiters again, since one has come, or was cancelled or timed out. */
    public static void waitersChanged(FutureTag tag) {
        FutureTag step = tag;
        for (int i = 0; i < MAX_WALK && step.awaited instanceof FutureTag parent; i++) {
            step = parent;
        }
        PendingFuture source = step.pending;
        if (source != null) {
            source.waitersChanged();
        }
    }

    /** A step on the future has ended without it, or was handed to a promise. Tells the collected sources behind it. */
    public static void stepLeft(FutureTag tag) {
        int unused = stepLeft(tag, MAX_WALK);
    }

    /** Returns how many more tags the walk may visit. */
    private static int stepLeft(FutureTag tag, int budget) {
        int left = budget - 1;
        PendingFuture own = tag.pending;
        if (own != null) {
            own.stepLeft();
        }
        List<FutureTag> inputs = inputs(tag);
        for (int i = 0; i < inputs.size() && left > 0; i++) {
            left = stepLeft(inputs.get(i), left);
        }
        return left;
    }

    /** Returns the site that makes the future a signal, its own or that of the signal which it forwards, or null. */
    public static @Nullable HookedCall ownSignal(FutureTag tag) {
        FutureState state = tag.stateIfAny();
        HookedCall forwarded = state == null ? null : state.forwardedSignal;
        HookedCall site = tag.site;
        return site != null && site.isSignal() ? site : forwarded != null && forwarded.isSignal() ? forwarded : null;
    }

    /** Returns the site of the signal that the chain is waiting for, or null if it waits for something else. */
    public static @Nullable HookedCall awaitedSignal(FutureTag tag) {
        return ownSignal(root(tag));
    }

    /** Whether it can be expected to complete by itself, unlike a signal, a periodic job or a future that nobody was given. */
    public static boolean isUnderWay(FutureTag tag) {
        FutureTag root = root(tag);
        HookedCall origin = root.site;
        PendingFuture source = root.pending;
        return !tag.isDone()
                && (source == null || !source.isFarOff())
                && (origin == null || (ownSignal(root) == null && WaitRules.isWorkedOn(origin)));
    }
}

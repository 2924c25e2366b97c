package io.promisewatch.agent.hook;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Follows a pending future back to what it waits for. */
public final class Upstream {
    private static final int MAX_WALK = 128;

    private Upstream() {}

    /** Returns the earliest future of the chain that is still pending, which is the one that holds the others up. */
    static FutureTag root(FutureTag tag) {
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
        Object from = tag.upstream;
        if (from instanceof FutureTag parent) {
            return parent.isDone() ? null : parent;
        }
        if (from instanceof FutureTag[] inputs) {
            for (FutureTag input : inputs) {
                if (!input.isDone()) {
                    return input;
                }
            }
        }
        return null;
    }

    static List<FutureTag> inputs(FutureTag tag) {
        Object from = tag.upstream;
        return from instanceof FutureTag parent
                ? List.of(parent)
                : from instanceof FutureTag[] inputs ? Arrays.asList(inputs) : List.of();
    }

    /** Has the source of the chain count its waiters again, since a thread has come or gone. */
    public static void waitersChanged(FutureTag tag) {
        PendingFuture source = first(tag).pending;
        if (source != null) {
            source.waitersChanged();
        }
    }

    /** Tells every source behind the future that a step on it has ended without it, or was handed to a promise. */
    public static void stepLeft(FutureTag tag) {
        if (tag.isDone()) {
            return;
        }
        Set<FutureTag> seen = Collections.newSetFromMap(new IdentityHashMap<>(2));
        Deque<FutureTag> open = new ArrayDeque<>(List.of(tag));
        while (!open.isEmpty()) {
            FutureTag first = first(open.pop());
            if (seen.add(first)) {
                PendingFuture source = first.pending;
                if (source != null) {
                    source.stepLeft();
                }
                if (first.upstream instanceof FutureTag[] inputs) {
                    Collections.addAll(open, inputs);
                }
            }
        }
    }

    /** Returns the source of the chain, or the combinator at which it begins. */
    private static FutureTag first(FutureTag tag) {
        FutureTag step = tag;
        for (int i = 0; i < MAX_WALK && step.upstream instanceof FutureTag parent; i++) {
            step = parent;
        }
        return step;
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
                && (origin == null
                        || (ownSignal(root) == null
                                && (!origin.has(CallTraits.HAND_MADE) || origin.has(CallTraits.CAPTURED))));
    }
}

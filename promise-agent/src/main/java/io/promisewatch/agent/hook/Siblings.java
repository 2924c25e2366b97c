package io.promisewatch.agent.hook;

import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Futures that were failed with one and the same exception, as the parts of one result are. Once it is handled on one of
 * them, it is no alarm that it lies unread on the others. The parts of a result are obtained in one class and in one way;
 * a future to which a callback has only copied another's failure is not that one's sibling.
 */
final class Siblings {
    /** The parts of a result fail one after another, and the first may be handled before the last has failed. */
    private static final long REMEMBERED_NANOS = TimeUnit.SECONDS.toNanos(5);

    private static final int REMEMBERED = 1_024;

    /** For each exception, its {@link Families}. */
    private static final WeakIdentityMap UNREAD = new WeakIdentityMap(false);

    /** The exceptions that were handled lately, each in the slot that its hash picks. */
    private static final AtomicReferenceArray<@Nullable Handled> HANDLED = new AtomicReferenceArray<>(REMEMBERED);

    /** Apart, so that handling a constant exception does not go through all futures of other families each time. */
    private record Families(Map<String, FailedFutures> byOrigin) {}

    private Siblings() {}

    /** Has the future told when its exception is handled elsewhere. Returns whether it has just been. */
    static boolean add(FutureRejection rejection, FutureState state) {
        Throwable reason = rejection.reason();
        HookedCall origin = rejection.originSite();
        if (reason == null || origin == null || !mayHaveSiblings(origin)) {
            return false;
        }
        UNREAD.replace(reason, null, new Families(new ConcurrentHashMap<>(2)));
        if (UNREAD.get(reason) instanceof Families known) {
            known.byOrigin
                    .computeIfAbsent(familyOf(origin), unused -> new FailedFutures())
                    .add(state);
        }
        Handled handled = HANDLED.get(slot(reason));
        return handled != null
                && handled.refersTo(reason)
                && System.nanoTime() - handled.time < REMEMBERED_NANOS
                && handled.isSiblingOf(rejection);
    }

    static void handled(Throwable reason, FutureRejection rejection) {
        HookedCall origin = rejection.originSite();
        if (origin == null || !mayHaveSiblings(origin)) {
            return;
        }
        Handled handled = new Handled(reason, rejection.id, origin);
        HANDLED.set(slot(reason), handled);
        FailedFutures unread =
                UNREAD.get(reason) instanceof Families known ? known.byOrigin.get(familyOf(origin)) : null;
        if (unread != null) {
            for (FutureState state : unread.open()) {
                if (handled.isSiblingOf(state.rejection)) {
                    state.siblingHandled = true;
                    state.review();
                }
            }
        }
    }

    /** A task or a step has one outcome of its own. */
    private static boolean mayHaveSiblings(HookedCall origin) {
        return !origin.has(CallTraits.STEP | CallTraits.ASYNC);
    }

    /** Names the class and the way in which a future was obtained. */
    private static String familyOf(HookedCall origin) {
        return origin.frame.getClassName() + (origin.has(CallTraits.HAND_MADE) ? " by hand" : "");
    }

    private static int slot(Throwable reason) {
        return System.identityHashCode(reason) & (REMEMBERED - 1);
    }

    private static final class Handled extends WeakReference<Throwable> {
        final long time = System.nanoTime();
        private final Object id;
        private final HookedCall origin;

        Handled(Throwable reason, Object id, HookedCall origin) {
            super(reason);
            this.id = id;
            this.origin = origin;
        }

        boolean isSiblingOf(@Nullable FutureRejection other) {
            HookedCall site = other == null || other.id == id ? null : other.originSite();
            return site != null && familyOf(site).equals(familyOf(origin));
        }
    }
}

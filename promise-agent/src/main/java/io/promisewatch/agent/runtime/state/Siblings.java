package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.runtime.jdk.WeakIdentityMap;
import io.promisewatch.agent.runtime.rules.Call;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Futures that were failed with one and the same exception, as the parts of one result are. Once it is handled on one of
 * them, it is no alarm that it lies unread on the others. Only futures of one {@linkplain Call#siblingFamily family} count,
 * so a future to which a callback has only copied another's failure is not that one's sibling.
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
        String family = rejection.siblingFamily();
        if (reason == null || family == null) {
            return false;
        }
        UNREAD.replace(reason, null, new Families(new ConcurrentHashMap<>(2)));
        if (UNREAD.get(reason) instanceof Families known) {
            known.byOrigin
                    .computeIfAbsent(family, unused -> new FailedFutures())
                    .add(state);
        }
        Handled handled = HANDLED.get(slot(reason));
        return handled != null
                && handled.refersTo(reason)
                && System.nanoTime() - handled.time < REMEMBERED_NANOS
                && handled.id != rejection.id
                && handled.family.equals(family);
    }

    static void handled(Throwable reason, FutureRejection rejection) {
        String family = rejection.siblingFamily();
        if (family == null) {
            return;
        }
        HANDLED.set(slot(reason), new Handled(reason, rejection.id, family));
        FailedFutures unread = UNREAD.get(reason) instanceof Families known ? known.byOrigin.get(family) : null;
        if (unread != null) {
            for (FutureState state : unread.open()) {
                FutureRejection other = state.rejection;
                // An obtruded future may have another failure by now.
                if (other != null && other != rejection && family.equals(other.siblingFamily())) {
                    state.siblingHandled = true;
                    state.review();
                }
            }
        }
    }

    private static int slot(Throwable reason) {
        return System.identityHashCode(reason) & (REMEMBERED - 1);
    }

    private static final class Handled extends WeakReference<Throwable> {
        final long time = System.nanoTime();
        final Object id;
        final String family;

        Handled(Throwable reason, Object id, String family) {
            super(reason);
            this.id = id;
            this.family = family;
        }
    }
}

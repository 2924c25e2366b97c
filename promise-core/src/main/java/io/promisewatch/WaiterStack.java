package io.promisewatch;

import io.promisewatch.internal.schedule.Step;
import io.promisewatch.internal.schedule.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Works on the stack of reactions that wait for a promise. */
final class WaiterStack {

    /** So many dead hooks, of decided combinators or cancelled futures, stay, to list the promise's failure as discarded if one comes. */
    private static final int DEAD_HOOKS_KEPT = 4;

    /** No thread's mark has this value. */
    static final int SEVERAL = Integer.MAX_VALUE;

    private WaiterStack() {}

    /** Returns the attacher of all the handlers in the stack: zero if there are none, or {@link #SEVERAL}. */
    static int attacherOf(Reaction last) {
        short found = 0;
        for (Reaction waiter = last; waiter != null; waiter = waiter.next) {
            if (waiter.attacher != 0) {
                if (found != 0 && (found != waiter.attacher || found == Step.UNORDERED)) {
                    return SEVERAL;
                }
                found = waiter.attacher;
            }
        }
        return found;
    }

    /** Tells the turn who attached the handlers in the stack. Returns whether there are any. */
    static boolean announce(Reaction last, Turn turn) {
        boolean any = false;
        for (Reaction waiter = last; waiter != null; waiter = waiter.next) {
            if (waiter.attacher != 0) {
                turn.expect(waiter.attacher);
                any = true;
            }
        }
        return any;
    }

    /** Returns the stack, first attached first, and unlinks it. Only the thread that settled the promise may call. */
    static Reaction[] takeInOrder(Reaction last) {
        List<Reaction> waiters = new ArrayList<>();
        for (Reaction waiter = last; waiter != null; waiter = waiter.next) {
            waiters.add(waiter);
        }
        // Not before the walk is over: a sweep that read a cleared link would cut off the rest.
        Reaction[] inOrder = new Reaction[waiters.size()];
        for (int i = 0; i < inOrder.length; i++) {
            inOrder[i] = waiters.get(inOrder.length - 1 - i);
            Reaction.NEXT.setRelease(inOrder[i], null);
        }
        return inOrder;
    }

    /**
     * Unlinks dead reactions. Sweeps that race can bring a dead one back, but never lose a live one. A sweep stops after
     * a random number of live ones, passing n with a chance of about 8/n, or n timeouts on one promise would cost n squared.
     */
    static void sweep(Node<?> node) {
        Reaction kept = node.lastWaiter();
        if (kept != null && kept.next != null) {
            long live = 8L * Integer.lowestOneBit(ThreadLocalRandom.current().nextInt() | 1 << 30);
            int deadHooks = 0;
            for (Reaction waiter = kept.next;
                    waiter != null && live > 0;
                    waiter = (Reaction) Reaction.NEXT.getAcquire(kept)) {
                if (!waiter.isDead()) {
                    kept = waiter;
                    live--;
                } else if (waiter.discardsWhenDead() && ++deadHooks <= DEAD_HOOKS_KEPT) {
                    kept = waiter;
                } else {
                    Reaction.NEXT.compareAndSet(kept, waiter, (Reaction) Reaction.NEXT.getAcquire(waiter));
                }
            }
        }
        if (node instanceof SourceNode<?> source) {
            source.waitersChanged();
        }
    }
}

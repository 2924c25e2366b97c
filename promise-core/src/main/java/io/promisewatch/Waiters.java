package io.promisewatch;

import io.promisewatch.monitor.capture.Hop;
import io.promisewatch.monitor.spi.PendingSource.Waiter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Works on the stack of reactions that wait for a promise. */
final class Waiters {

    /** Dead hooks that stay, to say what dropped the failure if the promise should still fail. */
    private static final int MARKS_KEPT = 4;

    private static final int MAX_REPORTED = 6;
    private static final int MAX_VISITED = 128;

    private final List<Waiter> found = new ArrayList<>();
    private int visited;

    private Waiters() {}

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
     * Unlinks dead reactions. Sweeps that race can bring a dead one back, but never lose a live one. To keep many races
     * on one promise from costing the square of their number, a sweep passes n live ones with a chance of about 8/n.
     */
    static void sweep(Node<?> node) {
        Reaction kept = node.lastWaiter();
        if (kept != null && kept.next != null) {
            long live = 8L * Integer.lowestOneBit(ThreadLocalRandom.current().nextInt() | 1 << 30);
            int marks = 0;
            for (Reaction waiter = kept.next;
                    waiter != null && live > 0;
                    waiter = (Reaction) Reaction.NEXT.getAcquire(kept)) {
                if (!waiter.isDead()) {
                    kept = waiter;
                    live--;
                } else if (waiter instanceof Gather.Hook && ++marks <= MARKS_KEPT) {
                    kept = waiter;
                } else {
                    Reaction.NEXT.compareAndSet(kept, waiter, (Reaction) Reaction.NEXT.getAcquire(waiter));
                }
            }
        }
        if (node instanceof Source<?> source) {
            source.waitersChanged();
        }
    }

    /** Returns the first steps and threads that wait for the promise, by way of nothing that is long-lived. */
    static List<Waiter> describe(Node<?> node) {
        if (node.longLived || node.lastWaiter() == null) {
            return List.of();
        }
        Waiters search = new Waiters();
        search.visitWaitersOf(node);
        return List.copyOf(search.found.subList(0, Math.min(search.found.size(), MAX_REPORTED)));
    }

    /** Returns false if all that waits for the node is long-lived, and true otherwise. */
    private boolean visitWaitersOf(Node<?> node) {
        List<Reaction> waiters = new ArrayList<>();
        for (Reaction waiter = node.lastWaiter();
                waiter != null && waiters.size() < MAX_VISITED;
                waiter = waiter.next) {
            if (!waiter.isDead()) {
                waiters.add(waiter);
            }
        }
        Collections.reverse(waiters);
        boolean ordinary = waiters.isEmpty();
        for (Reaction waiter : waiters) {
            ordinary |= found.size() >= MAX_REPORTED || visit(waiter);
        }
        return ordinary;
    }

    private boolean visit(Reaction waiter) {
        Node<?> next = waiter.downstream();
        if (next == null) {
            found.add(new Waiter(Hop.NONE, waiter instanceof Await await ? await.thread() : null));
            return true;
        }
        int before = found.size();
        boolean ordinary = !next.longLived && (++visited > MAX_VISITED || visitWaitersOf(next));
        // A name or a bound context waits for nothing by itself.
        if (ordinary && !(next instanceof Relay)) {
            found.add(before, new Waiter(next.hop, null));
        }
        return ordinary;
    }
}

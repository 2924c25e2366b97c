package io.promisewatch;

import io.promisewatch.internal.schedule.Turn;
import org.jspecify.annotations.Nullable;

/** Lets a promise follow another. It cuts the middle out of a chain of adoptions, and rejects a cycle. */
final class Adoption {
    private Adoption() {}

    /** Gives {@code outer} the outcome of {@code inner}, now or when there is one. */
    static void begin(Node<?> outer, Node<?> inner, @Nullable Turn running) {
        // Its handler, if it had one, has run.
        outer.attacher = 0;
        Object outcome = inner.outcome();
        if (outcome != null) {
            inner.target().handTo(outer, outcome, running, false);
            return;
        }
        Node<?> root = outer;
        for (Node<?> follower = yieldToFollower(root); follower != null; follower = yieldToFollower(root)) {
            root = follower;
        }
        Node<?> target = inner.target();
        if (target != root) {
            root.follow(target);
        }
        // Looked for after attaching: of two threads that close a cycle together, at least one then sees it.
        if (target == root || leadsTo(target, root)) {
            root.settle(root.failure(LibraryExceptions.cycle(), false, null), running, 0);
        }
    }

    /** If the node's only waiter is a promise that adopted it, lets that one stand for both. Returns it if so. */
    private static @Nullable Node<?> yieldToFollower(Node<?> node) {
        if (node.lastWaiter() instanceof Node<?> follower
                && follower.next == null
                && follower.following() == node
                && follower.scope.engine == node.scope.engine
                && follower.wrapsFailures() == node.wrapsFailures()
                && !node.longLived
                && node.forwardTo(follower)) {
            return follower;
        }
        return null;
    }

    private static boolean leadsTo(Node<?> start, Node<?> end) {
        if (start.following() == null || !mayHaveFollower(end)) {
            return false;
        }
        for (Node<?> node = start; node != null && node.outcome() == null; node = node.following()) {
            if (node == end) {
                return true;
            }
        }
        return false;
    }

    /** A promise that nothing has adopted closes no cycle. Knowing that keeps a growing chain from being walked each time. */
    private static boolean mayHaveFollower(Node<?> node) {
        Reaction waiter = node.lastWaiter();
        for (int looked = 0; waiter != null && looked < 8; looked++, waiter = waiter.next) {
            if (waiter instanceof Node<?> follower && follower.following() == node) {
                return true;
            }
        }
        return waiter != null;
    }
}

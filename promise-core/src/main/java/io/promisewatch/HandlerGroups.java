package io.promisewatch;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The handlers of a promise that several threads were waiting for, on a scheduler with several threads. Each attacher's
 * handlers get a turn of their own, so the groups run side by side. It is the promise's link until they are all done.
 */
final class HandlerGroups {
    /** No mark has this value. */
    static final int SEVERAL = Integer.MAX_VALUE;

    @GuardedBy("this")
    private final Map<Short, Turn> turns = new HashMap<>();

    /** Returns the attacher of all the handlers in a stack of waiters: zero if there are none, or {@link #SEVERAL}. */
    static int attacherOf(Reaction last) {
        short found = 0;
        for (Reaction waiter = last; waiter != null; waiter = waiter.next) {
            if (waiter.attacher != 0) {
                if (found != 0 && (found != waiter.attacher || found == Reaction.UNORDERED)) {
                    return SEVERAL;
                }
                found = waiter.attacher;
            }
        }
        return found;
    }

    /** Queues the first group on {@code first}, and returns the new turns of the others, for the caller to start. */
    synchronized List<Turn> queue(Reaction[] waiters, Node<?> source, Object outcome, Turn first) {
        List<Turn> all = new ArrayList<>();
        for (Reaction waiter : waiters) {
            if (waiter.attacher != 0) {
                Turn turn = turns.get(waiter.attacher);
                if (turn == null) {
                    turn = all.isEmpty() ? first : new Turn(first.dispatcher);
                    turn.expectOnly(waiter.attacher);
                    all.add(turn);
                }
                if (waiter.attacher != Reaction.UNORDERED) {
                    turns.put(waiter.attacher, turn);
                }
                turn.enqueue(waiter, source, outcome);
            }
        }
        return all.subList(1, all.size());
    }

    /** Returns the turn that has yet to finish this attacher's handlers. */
    synchronized @Nullable Turn turnOf(short attacher) {
        return turns.get(attacher);
    }

    /** Notes that the turn has finished this attacher's handlers. Returns whether no group is left. */
    synchronized boolean finished(short attacher, Turn by) {
        turns.remove(attacher, by);
        return turns.isEmpty();
    }
}

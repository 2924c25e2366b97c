package io.promisewatch.internal.schedule;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The handlers of a promise that several threads were waiting for, on a scheduler with several threads. Each attacher's
 * handlers get a turn of their own, so the groups run side by side. It is the promise's link until they are all done.
 */
public final class HandlerGroups {
    @GuardedBy("this")
    private final Map<Short, Turn> turns = new HashMap<>();

    /**
     * Queues a handler in its attacher's group.
     *
     * @param used the turns that have a group so far, to which it adds. The caller must start all but {@code first}
     */
    public synchronized void queue(Step step, Source source, Turn first, List<Turn> used) {
        short attacher = step.attacher();
        Turn turn = turns.get(attacher);
        if (turn == null) {
            turn = used.isEmpty() ? first : new Turn(first.dispatcher);
            turn.expectOnly(attacher);
            used.add(turn);
        }
        if (attacher != Step.UNORDERED) {
            turns.put(attacher, turn);
        }
        turn.enqueue(step, source);
    }

    /** Returns the turn that has yet to finish this attacher's handlers. */
    public synchronized @Nullable Turn turnOf(short attacher) {
        return turns.get(attacher);
    }

    /** Notes that the turn has finished this attacher's handlers. Returns whether no group is left. */
    public synchronized boolean finished(short attacher, Turn by) {
        turns.remove(attacher, by);
        return turns.isEmpty();
    }
}

package io.promisewatch;

import io.promisewatch.internal.FlowSupport.Slots;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a guard is deadlocked. It supposes that no waiting task gets a slot, and follows the promises that
 * then cannot settle. If those hold all the slots of another guard, that guard's waiting tasks cannot start either. If
 * they hold all the slots of this guard, the supposition is true.
 */
final class DeadlockSearch {
    /** Has the outcome of a guard's task, and tells the search whose slot that holds. */
    static final class SlotHolder<T extends @Nullable Object> extends RelayNode<T> {
        private final Slots slots;
        private final Node<?> gate;

        SlotHolder(Slots slots, Node<?> gate) {
            super(gate.scope, gate.traceStep, null);
            this.slots = slots;
            this.gate = gate;
        }

        private boolean holdsSlot() {
            return gate.outcome() == Outcomes.NULL && outcome() == null;
        }
    }

    /** A promise that cannot settle before the task at this gate has a slot. */
    record Wait(Node<?> promise, Node<?> gate) {}

    private final Deque<Wait> ahead = new ArrayDeque<>();
    private final Set<Node<?>> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final IdentityHashMap<Slots, List<Wait>> holders = new IdentityHashMap<>();

    /** Returns the holders of the slots if none of them can ever finish, and otherwise nothing. */
    List<Wait> deadlockedHolders(Slots slots) {
        addGatesOf(slots);
        for (Wait wait = ahead.poll(); wait != null; wait = ahead.poll()) {
            if (wait.promise instanceof SlotHolder<?> holder && holder.holdsSlot()) {
                List<Wait> found = holders.computeIfAbsent(holder.slots, unused -> new ArrayList<>());
                found.add(wait);
                if (found.size() == holder.slots.count()) {
                    if (holder.slots == slots) {
                        return found;
                    }
                    addGatesOf(holder.slots);
                }
            }
            for (Reaction waiter = wait.promise.lastWaiter(); waiter != null; waiter = waiter.next) {
                add(waiter instanceof AwaitReaction await ? await.origin() : waiter.downstream(), wait.gate);
            }
        }
        return List.of();
    }

    /** Returns how many promises it has looked at. */
    int visited() {
        return seen.size();
    }

    private void addGatesOf(Slots slots) {
        slots.waiting().forEach(gate -> add((Node<?>) gate, (Node<?>) gate));
    }

    private void add(@Nullable Node<?> promise, Node<?> gate) {
        if (promise != null && seen.add(promise)) {
            ahead.add(new Wait(promise, gate));
        }
    }
}

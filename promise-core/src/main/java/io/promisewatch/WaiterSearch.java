package io.promisewatch;

import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.PendingSource.Waiter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds who waits for a pending promise. A step does if it ends a chain, or if something waits for it in turn: not if
 * all that did has timed out, has lost interest, or is long-lived.
 */
final class WaiterSearch {
    private static final int MAX_REPORTED = 6;
    private static final int MAX_VISITED = 128;

    private final List<Waiter> found = new ArrayList<>();
    private int visited;

    private WaiterSearch() {}

    /** Returns the first steps and threads that wait for the promise. */
    static List<Waiter> of(Node<?> node) {
        if (node.longLived || CustodyMark.areAll(node.lastWaiter())) {
            return List.of();
        }
        WaiterSearch search = new WaiterSearch();
        search.visitWaitersOf(node, () -> true);
        return List.copyOf(search.found.subList(0, Math.min(search.found.size(), MAX_REPORTED)));
    }

    /** Returns a test of whether anything still waits for the node, or null if nothing does now. */
    private @Nullable BooleanSupplier visitWaitersOf(Node<?> node, BooleanSupplier onTheWay) {
        Reaction last = node.lastWaiter();
        if (CustodyMark.areAll(last)) {
            return onTheWay;
        }
        List<Reaction> waiters = new ArrayList<>();
        for (Reaction waiter = last; waiter != null && waiters.size() < MAX_VISITED; waiter = waiter.next) {
            if (!waiter.isDead() && !(waiter instanceof CustodyMark)) {
                waiters.add(waiter);
            }
        }
        Collections.reverse(waiters);
        BooleanSupplier any = null;
        for (Reaction waiter : waiters) {
            any = either(any, found.size() >= MAX_REPORTED ? onTheWay : visit(waiter, onTheWay));
        }
        return any;
    }

    private @Nullable BooleanSupplier visit(Reaction waiter, BooleanSupplier onTheWay) {
        BooleanSupplier own = waiter.stillWaits();
        BooleanSupplier upToHere = own == null ? onTheWay : () -> onTheWay.getAsBoolean() && own.getAsBoolean();
        Node<?> next = waiter.downstream();
        if (next == null) {
            found.add(new Waiter(
                    TraceStep.NONE, waiter instanceof AwaitReaction await ? await.thread() : null, upToHere));
            return upToHere;
        }
        int before = found.size();
        BooleanSupplier waits =
                next.longLived ? null : ++visited > MAX_VISITED ? upToHere : visitWaitersOf(next, upToHere);
        // A name or a bound context waits for nothing by itself.
        if (waits != null && !(next instanceof RelayNode)) {
            found.add(before, new Waiter(next.traceStep, null, waits));
        }
        return waits;
    }

    private static @Nullable BooleanSupplier either(@Nullable BooleanSupplier one, @Nullable BooleanSupplier other) {
        return one == null ? other : other == null ? one : () -> one.getAsBoolean() || other.getAsBoolean();
    }
}

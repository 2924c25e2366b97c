package io.promisewatch;

import io.promisewatch.internal.schedule.Turn;
import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.TraceStep;
import org.jspecify.annotations.Nullable;

/**
 * Notes which of the application's calls had a promise last, as the agent saw it. It waits among the promise's reactions
 * only to tell a failure of that call, and counts as no waiter.
 */
final class CustodyMark extends Reaction {
    private final TraceStep step;
    private volatile CallSite site;
    private volatile boolean dropped;

    private CustodyMark(TraceStep step, CallSite site, boolean dropped) {
        this.step = step;
        this.site = site;
        this.dropped = dropped;
    }

    static void put(Node<?> node, CallSite site, boolean dropped) {
        Object outcome = node.outcome();
        if (outcome == null && node.lastWaiter() instanceof CustodyMark earlier) {
            // A cached promise would otherwise collect one for each call that returns it.
            earlier.site = site;
            earlier.dropped = dropped;
        } else if (outcome == null || outcome instanceof RejectedOutcome) {
            node.attach(new CustodyMark(node.traceStep, site, dropped));
        }
    }

    /** Whether nothing but marks waits in the stack that begins with this reaction. */
    static boolean areAll(@Nullable Reaction last) {
        Reaction waiter = last;
        while (waiter instanceof CustodyMark) {
            waiter = waiter.next;
        }
        return waiter == null;
    }

    @Override
    void react(Object outcome, @Nullable Turn turn, int depth) {
        if (outcome instanceof RejectedOutcome failed) {
            failed.rejection.heldAt(site, step, dropped);
        }
    }
}

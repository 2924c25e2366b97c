package shop.retention;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;

/** The ways in which a future can end. */
enum Ending {
    VALUE,
    FAILURE_HANDLED,
    FAILURE_DROPPED,
    REJECTION,
    CANCELLATION,
    /** Whoever should complete it forgets it, and lives on. */
    ABANDONMENT,
    /** Its executor is dropped with the task still in the queue. */
    ABANDONED_EXECUTOR;

    static Set<Ending> allBut(Ending... others) {
        Set<Ending> endings = EnumSet.allOf(Ending.class);
        endings.removeAll(List.of(others));
        return endings;
    }

    /** Takes one future from its start to this end, and checks that it got there. */
    <F> void play(Kind<F> kind, BiConsumer<String, Object> tracker) throws Exception {
        Order order = new Order(this == FAILURE_HANDLED || this == FAILURE_DROPPED, tracker);
        order.track("executor", kind.executor());
        if (this == REJECTION) {
            kind.fill();
        }
        F future;
        try {
            future = order.holds(kind.start(order, this != FAILURE_DROPPED));
        } catch (RejectedExecutionException full) {
            order.track("exception", full);
            expect(this == REJECTION);
            return;
        }
        switch (this) {
            case FAILURE_DROPPED -> kind.finish(future, order);
            case ABANDONMENT -> kind.forget();
            case ABANDONED_EXECUTOR -> {}
            case REJECTION -> expect(!hasValue(kind, future));
            default -> {
                if (this == CANCELLATION) {
                    kind.cancel(future);
                }
                kind.finish(future, order);
                expect(hasValue(kind, future) == (this == VALUE));
            }
        }
    }

    private static <F> boolean hasValue(Kind<F> kind, F future) throws InterruptedException, TimeoutException {
        try {
            kind.read(future);
            return true;
        } catch (ExecutionException | Order.Failure | CancellationException failed) {
            return false;
        }
    }

    private void expect(boolean reached) {
        if (!reached) {
            throw new AssertionError("the future did not end by " + this);
        }
    }
}

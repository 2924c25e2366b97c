package io.promisewatch;

import io.promisewatch.internal.VarHandles;
import io.promisewatch.internal.schedule.Parking;
import io.promisewatch.internal.schedule.Turn;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A thread that waits for a promise. */
final class AwaitReaction extends Reaction {
    private static final VarHandle THREAD = VarHandles.field(MethodHandles.lookup(), "thread", Thread.class);

    /** Taken by whichever comes first: the outcome, or the thread when it gives up. */
    private volatile @Nullable Thread thread = Thread.currentThread();

    private final AtomicBoolean waits = new AtomicBoolean(true);

    /** The promise whose handler or task the thread is running, and which therefore waits too. */
    private volatile @Nullable Node<?> origin = Node.ofThread();

    private AwaitReaction() {}

    /** Returns the value or throws the reason. A wait that is given up handles nothing. */
    static <T extends @Nullable Object> T valueOf(Node<T> node, long nanos) throws Exception {
        Object outcome = node.outcome();
        if (outcome == null) {
            outcome = new AwaitReaction().block(node, nanos);
        }
        if (outcome instanceof RejectedOutcome failed) {
            throw AwaitReaction.<Exception>sneak(failed.take());
        }
        return Outcomes.<T>value(outcome);
    }

    /** Returns what to throw for an exception of {@code await}, in a method that declares none. */
    static RuntimeException unchecked(Node<?> node, Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        boolean isReason = node.outcome() instanceof RejectedOutcome failed && failed.reason() == thrown;
        if (thrown instanceof InterruptedException && !isReason) {
            Thread.currentThread().interrupt();
        }
        return thrown instanceof RuntimeException runtime
                ? runtime
                : new CompletionException(RejectedOutcome.describe(thrown), thrown);
    }

    private Object block(Node<?> node, long nanos) throws InterruptedException, TimeoutException {
        node.attach(this);
        try {
            Parking.until(() -> node.outcome() != null, nanos);
        } catch (InterruptedException e) {
            if (giveUp(node)) {
                throw e;
            }
            Thread.currentThread().interrupt();
        }
        giveUp(node);
        Object outcome = node.outcome();
        if (outcome == null) {
            throw new TimeoutException(LibraryExceptions.timedOutAfter(nanos));
        }
        return outcome;
    }

    /** Returns false if the outcome came first. */
    private boolean giveUp(Node<?> node) {
        boolean first = THREAD.getAndSet(this, null) != null;
        if (first) {
            waits.set(false);
            origin = null;
            WaiterStack.sweep(node);
        }
        return first;
    }

    /** Lets an {@code Error} or a bare {@code Throwable} through a signature that names only exceptions. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <E extends Throwable> E sneak(Throwable reason) throws E {
        throw (E) reason;
    }

    @Override
    BooleanSupplier stillWaits() {
        return waits::get;
    }

    @Nullable
    Thread thread() {
        return thread;
    }

    @Nullable
    Node<?> origin() {
        return origin;
    }

    @Override
    void react(Object outcome, @Nullable Turn turn, int depth) {
        Thread waiting = (Thread) THREAD.getAndSet(this, null);
        if (waiting != null && outcome instanceof RejectedOutcome failed) {
            // Marked here, since the grace period could end before the waiting thread wakes up.
            failed.rejection.handled();
        }
        LockSupport.unpark(waiting);
    }

    @Override
    boolean isDead() {
        return thread == null;
    }
}

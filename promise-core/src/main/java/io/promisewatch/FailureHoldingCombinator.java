package io.promisewatch;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A combinator that cannot tell at once what a failure means. It keeps each from being reported until it is decided, and
 * then drops those that it has neither passed on nor handled.
 */
abstract class FailureHoldingCombinator<R extends @Nullable Object> extends CombinatorNode<R> {

    /** Guards the subclass's state too. It is not {@code this}, since users may synchronize on a promise. */
    final Object lock = new Object();

    /** By the inputs' index. */
    @GuardedBy("lock")
    final Map<Integer, RejectedOutcome> held = new TreeMap<>();

    FailureHoldingCombinator(CombinatorInputs inputs) {
        super(inputs);
    }

    /** Returns false if it is decided, in which case a failure has been dropped. */
    @GuardedBy("lock")
    final boolean admit(int index, Object outcome) {
        if (isDecided()) {
            drop(outcome);
            return false;
        }
        if (outcome instanceof RejectedOutcome failed) {
            failed.rejection.hold();
            held.put(index, failed);
        }
        return true;
    }

    /** Lets go of the subclass's own state. */
    @GuardedBy("lock")
    abstract void clear();

    @Override
    final void decided() {
        synchronized (lock) {
            for (RejectedOutcome failed : held.values()) {
                drop(failed);
                failed.rejection.release();
            }
            held.clear();
            clear();
        }
    }
}

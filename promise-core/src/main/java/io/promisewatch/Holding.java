package io.promisewatch;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A gather that cannot tell at once what a failure means. It keeps each from being reported until it is decided, and
 * then drops those that it has neither passed on nor handled.
 */
abstract class Holding<R extends @Nullable Object> extends Gather<R> {

    /** Guards the subclass's state too. A promise's own monitor is the user's to lock. */
    final Object lock = new Object();

    /** By the inputs' index. */
    final Map<Integer, Failed> held = new TreeMap<>();

    Holding(Inputs inputs) {
        super(inputs);
    }

    /** Returns false if it is decided, in which case a failure has been dropped. Call it with the lock held. */
    final boolean admit(int index, Object outcome) {
        if (isDecided()) {
            drop(outcome);
            return false;
        }
        if (outcome instanceof Failed failed) {
            failed.record.hold();
            held.put(index, failed);
        }
        return true;
    }

    /** Lets go of the subclass's own state. It is called with the lock held. */
    abstract void clear();

    @Override
    final void decided() {
        synchronized (lock) {
            for (Failed failed : held.values()) {
                drop(failed);
                failed.record.release();
            }
            held.clear();
            clear();
        }
    }
}

package io.promisewatch.internal.schedule;

import org.jspecify.annotations.Nullable;

/** A promise, as the tasks that wait for it see it. One class implements this, so the JIT binds its calls directly. */
public interface Source {

    /** Returns the outcome, or null while it is pending. */
    @Nullable
    Object outcome();

    /** Keeps its failure, if it has one, from being reported while that is on its way to a task. Holds are counted. */
    void hold();

    void release();

    /** Returns the turn that may have yet to finish handlers which this thread attached before the promise settled. */
    @Nullable
    Turn turnAheadOf(short attacher);

    /** The turn has finished the handlers that were waiting, or this attacher's group of them. */
    void waitersDone(Turn by, short attacher);

    /** Whether one of its handlers has gone into {@link SerialQueues}. Only the thread that attached it must see this. */
    boolean hasSerialQueue();

    void markSerialQueue();
}

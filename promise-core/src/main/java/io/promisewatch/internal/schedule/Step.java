package io.promisewatch.internal.schedule;

import io.promisewatch.monitor.internal.intake.SchedulerThread;
import org.jspecify.annotations.Nullable;

/** A handler, with the promise for its result. Like {@link Source}, it has one implementation. */
public non-sealed interface Step extends Task, Source, SchedulerThread.Handler {

    /** The {@link #attacher} of a handler that keeps no order with any other, such as {@code thenApplyAsync}'s. */
    short UNORDERED = Short.MIN_VALUE;

    /** Returns the {@link ThreadState#threadMark mark} of the thread that attached it. */
    short attacher();

    /**
     * Runs the handler and settles the promise. A handler that awaits comes back with a new turn.
     *
     * @param input the parent's outcome. If it is a failure, the caller has held it and this releases it
     * @param parent the promise to tell when the handler has returned, if any
     */
    void run(Object input, @Nullable Source parent, Turn turn, ThreadState threadState);

    /** Like {@link #run}, for a step that its maker has not handed out yet. It holds a failure itself. */
    void runUnshared(Object input, Turn turn, ThreadState threadState);

    /** Rejects the promise in place of running the handler. Returns false if there is no handler to leave out. */
    boolean refuse(Throwable refusal, Object input, Turn turn);
}

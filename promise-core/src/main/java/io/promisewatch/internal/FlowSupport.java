package io.promisewatch.internal;

import io.promisewatch.function.ThrowingConsumer;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.function.ThrowingPredicate;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * One call of the user's into the library, with its line, engine and thread-bound context. Every stage made from it is
 * a promise of that engine, and all of them together are one step in a trace, however long a loop runs.
 */
public interface FlowSupport {

    /**
     * Work that gives a stage, and may throw anything.
     *
     * @param <R> the type of the stage's value
     */
    @FunctionalInterface
    interface Task<R extends @Nullable Object> {
        /** Does the work. */
        CompletionStage<? extends R> call() throws Throwable;
    }

    /** Runs the task as a handler. */
    <R extends @Nullable Object> CompletionStage<R> start(Task<R> task);

    /** Runs the task at once. Promises that it makes have this call's engine and trace. */
    <R extends @Nullable Object> CompletionStage<R> attempt(Task<R> task);

    /** Runs the starter at once, and returns a promise for the first answer. A failure after that is discarded. */
    <R extends @Nullable Object> CompletionStage<R> create(ThrowingConsumer<Answer<R>> starter);

    /** Runs the task where blocking is allowed. Only if it is {@code watched} can its promise be stuck. */
    <R extends @Nullable Object> CompletionStage<R> async(boolean watched, Task<R> task);

    /** Runs the handler with the stage's value. */
    <T extends @Nullable Object, R extends @Nullable Object> CompletionStage<R> flatMap(
            CompletionStage<? extends T> stage,
            ThrowingFunction<? super T, ? extends CompletionStage<? extends R>> handler);

    /** Runs the handler with a failure that matches, which handles it. Any other outcome goes on. */
    <T extends @Nullable Object> CompletionStage<T> recover(
            CompletionStage<? extends T> stage,
            ThrowingPredicate<Throwable> matches,
            ThrowingFunction<Throwable, ? extends CompletionStage<? extends T>> handler);

    /** Runs an action that cannot throw once the stage has settled, even if the executor refuses. */
    <T extends @Nullable Object> CompletionStage<T> always(CompletionStage<? extends T> stage, Runnable action);

    /** Has the first outcome. The loser's failure is discarded. */
    <T extends @Nullable Object> CompletionStage<T> race(
            CompletionStage<? extends T> first, CompletionStage<? extends T> second);

    /** Returns a promise whose failure begins here. */
    <T extends @Nullable Object> CompletionStage<T> reject(Throwable reason);

    /** Lists a failure that has no promise to go to as discarded. */
    void discard(Throwable reason);

    /** Returns a gate that the monitor does not watch, so waiting at it is never stuck. */
    Gate gate();

    /** Returns a gate that opens by itself after so many nanoseconds. */
    Gate timer(long nanos);

    /** Sends an update to the progress handlers that wait for one of this call's stages. */
    void progress(CompletionStage<?> stage, Object update);

    /** Warns if a handler that returns nothing drops a stage. It must be called on the stack of the call that took it. */
    void checkVoid(Object handler, String instead);

    /** Marks the stage as work that holds one of the slots from when the gate opens. The result has the same outcome. */
    <T extends @Nullable Object> CompletionStage<T> holding(CompletionStage<T> stage, Slots slots, Gate gate);

    /** Returns a watch, not yet started, that reports the slots as stuck if they are deadlocked. */
    SlotWatch watch(Slots slots);

    /** A fixed number of slots, for which tasks wait at gates. */
    interface Slots {
        /** Returns how many there are. */
        int count();

        /** Returns the gates of the tasks that wait. */
        List<Gate> waiting();
    }

    /** Its methods call the monitor, which calls {@link Slots#waiting}: hold no lock that this takes. */
    interface SlotWatch {
        /** Begins to watch, unless it has been closed. */
        void start();

        /** A slot has been released, so any deadlock is over. */
        void released();

        /** Nobody waits any more. */
        void close();
    }

    /**
     * The authority to settle a promise, from any thread.
     *
     * @param <R> the type of its value
     */
    interface Answer<R extends @Nullable Object> {
        /** Fulfils it. */
        void resolve(R value);

        /** Rejects it. */
        void reject(Throwable reason);
    }

    /** A pending promise without a value. The first call settles it, from any thread, in constant stack. */
    interface Gate {
        /** Returns the promise. */
        CompletionStage<@Nullable Void> stage();

        /** Fulfils it. */
        void open();

        /** Rejects it, and lets go of its timer. */
        void fail(Throwable reason);
    }
}

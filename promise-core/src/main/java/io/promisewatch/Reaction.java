package io.promisewatch;

import io.promisewatch.internal.VarHandles;
import io.promisewatch.internal.schedule.Turn;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Something that waits for a promise. Every promise is one, so that a step costs a single object: the derived promise
 * is itself the entry in its parent's list.
 */
abstract class Reaction {
    static final VarHandle NEXT = VarHandles.field(MethodHandles.lookup(), "next", Reaction.class);

    /** The reaction that was attached before it. */
    @Nullable
    Reaction next;

    /**
     * Zero for the library's own reactions, which run on the thread that settles the promise. For a {@link StepNode} whose
     * handler has yet to run, the mark of the thread that attached it: see {@link StepNode#attacher()}.
     */
    short attacher;

    /**
     * Takes the promise's outcome. It runs no handler of the user's, and if it settles a promise it does so last.
     *
     * @param turn the turn that this continues, if any
     * @param depth how many reactions are on the stack already
     */
    abstract void react(Object outcome, @Nullable Turn turn, int depth);

    /** Returns the promise that this will settle, if there is one. */
    @Nullable
    Node<?> downstream() {
        return null;
    }

    /** Returns a test of whether it still waits, which keeps no promise alive; null if it waits to the end. */
    @Nullable
    BooleanSupplier stillWaits() {
        return null;
    }

    /** Whether it has stopped waiting. */
    boolean isDead() {
        return false;
    }

    /** Whether, when it is dead, it still lists the promise's failure as discarded. */
    boolean discardsWhenDead() {
        return false;
    }
}

package io.promisewatch.internal.schedule;

import org.jspecify.annotations.Nullable;

/** What a turn runs with the outcome of a {@link Source}. */
public sealed interface Task permits Step, Task.Action {

    /** Work of the library's own, which runs no handler. */
    @FunctionalInterface
    non-sealed interface Action extends Task {
        void run(Object outcome, @Nullable Turn turn);
    }
}

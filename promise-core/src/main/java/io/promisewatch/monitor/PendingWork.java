package io.promisewatch.monitor;

import io.promisewatch.monitor.trace.Frame;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was pending at one moment: for asynchronous code, what a thread dump is for threads.
 *
 * @param time that moment
 * @param pending how many promises, futures and tasks were waiting for an outside event
 * @param omittedGroups how many groups the limit left out
 * @param groups at most 200, the oldest first
 */
public record PendingWork(Instant time, long pending, int omittedGroups, List<Group> groups) {

    /** Copies the groups. */
    public PendingWork {
        groups = List.copyOf(groups);
    }

    /**
     * The pending promises or futures that one line made.
     *
     * @param site that line, if it is known
     * @param operation the method that it called, such as {@code submit}
     * @param source whether they are promises or futures
     * @param futureType the futures' type, such as {@code FutureTask}
     * @param count how many there are
     * @param oldest the age of the oldest, to within a few tenths of a second
     * @param signal whether they are meant to stay pending, as a shutdown signal or a periodic job is
     * @param waiters at most five of the threads and steps that wait for them, threads first
     */
    public record Group(
            @Nullable Frame site,
            @Nullable String operation,
            IncidentSource source,
            @Nullable String futureType,
            long count,
            Duration oldest,
            boolean signal,
            List<Waiter> waiters) {

        /** Copies the waiters. */
        public Group {
            waiters = List.copyOf(waiters);
        }
    }

    /**
     * A thread or a step that waits.
     *
     * @param thread the name of a blocked thread; null for a step
     * @param site the line that waits, if it is known
     */
    public record Waiter(@Nullable String thread, @Nullable Frame site) {}
}

package io.promisewatch.internal.pool;

import java.lang.ref.WeakReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells a handler that is blocked from one that computes, for which more threads would do nothing. Only a {@link
 * Watchdog} calls it, so it needs no lock.
 */
public final class BlockDetector {
    /*
     * A thread that sleeps, or waits for a lock, a latch or a future, says so in its state. One that reads a socket is
     * RUNNABLE, and only its stack tells. Taking a stack pauses every thread on JDK 17, so each stack that shows no
     * input or output doubles the time until the next, up to about a hundred stacks a second for a whole pool.
     */

    private static final List<String> INPUT_AND_OUTPUT = List.of("sun.nio.", "java.net.", "java.io.File");
    private static final long MIN_GAP_NANOS = 1_000_000;
    private static final long MAX_GAP_NANOS_PER_THREAD = 10_000_000;

    /** A handler that was not there at the last look is seldom blocked, so its stack is taken this much more rarely. */
    private static final int RARER_AT_FIRST_SIGHT = 12;

    private final long maxGap;
    private WeakReference<@Nullable Object> seen = new WeakReference<>(null);
    private int sightings;
    private long stackTakenAt = System.nanoTime();
    private long gap;

    /** {@code threads} is how many threads are watched together. */
    public BlockDetector(int threads) {
        maxGap = threads * MAX_GAP_NANOS_PER_THREAD;
    }

    /** Notes that the thread is running this handler, and returns whether it is blocked at the moment. */
    public boolean isBlocked(Thread thread, Object handler) {
        if (!seen.refersTo(handler)) {
            seen = new WeakReference<>(handler);
            sightings = 0;
        }
        sightings += sightings < Integer.MAX_VALUE ? 1 : 0;
        return switch (thread.getState()) {
            case WAITING, TIMED_WAITING -> true;
            // Most monitors are free again within microseconds.
            case BLOCKED -> sightings > 1;
            case RUNNABLE -> readsOrWrites(thread);
            case NEW, TERMINATED -> false;
        };
    }

    /** Returns how many looks in a row have found the same handler. */
    public int sightings() {
        return sightings;
    }

    private boolean readsOrWrites(Thread thread) {
        long now = System.nanoTime();
        if (now - stackTakenAt < (sightings > 1 ? gap : RARER_AT_FIRST_SIGHT * maxGap)) {
            return false;
        }
        StackTraceElement[] stack = thread.getStackTrace();
        boolean found = stack.length > 0
                && stack[0].isNativeMethod()
                && INPUT_AND_OUTPUT.stream().anyMatch(stack[0].getClassName()::startsWith);
        stackTakenAt = now;
        gap = found ? 0 : Math.min(maxGap, Math.max(MIN_GAP_NANOS, 2 * gap));
        return found;
    }
}

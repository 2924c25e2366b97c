package io.promisewatch.monitor.trace;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One of the stacks that a trace is stitched from.
 *
 * @param role what the stack shows
 * @param operation the method that made the step, such as {@code then}, where that is known
 * @param name the name given with {@code Promise.named}
 * @param repeats how many turns of a loop this segment stands for
 * @param frames innermost first, less the callers shared with the next step; empty when the site is unknown
 * @param omittedFrames how many frames the limits cut
 */
public record Segment(
        Role role,
        @Nullable String operation,
        @Nullable String name,
        long repeats,
        List<Frame> frames,
        int omittedFrames) {

    /** Copies the frames. */
    public Segment {
        frames = List.copyOf(frames);
    }

    /** What a segment's stack shows. */
    public enum Role {
        /** Where the exception was made. */
        THROWN,
        /** Where a step was attached or a promise was made. */
        STEP,
        /** Where something waits for a stuck promise. */
        WAITER,
        /** What a blocked thread is doing. */
        THREAD
    }
}

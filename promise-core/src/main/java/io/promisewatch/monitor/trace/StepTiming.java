package io.promisewatch.monitor.trace;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One bar of an incident's waterfall. Times count from the moment at which its first step was attached.
 *
 * @param operation the method that made the step, such as {@code then}
 * @param name the name given with {@code Promise.named}
 * @param site the application line that made the step, if there is one
 * @param thread where the handler ran or, for a step without one, where it was settled
 * @param attached when the step was made
 * @param started when its handler began, if it has
 * @param settled when its promise settled, if it has
 * @param failed whether a failure began here
 * @param input whether the step fed a combinator
 */
public record StepTiming(
        String operation,
        @Nullable String name,
        @Nullable Frame site,
        @Nullable String thread,
        Duration attached,
        @Nullable Duration started,
        @Nullable Duration settled,
        boolean failed,
        boolean input) {}

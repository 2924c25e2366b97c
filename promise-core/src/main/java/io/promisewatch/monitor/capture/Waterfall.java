package io.promisewatch.monitor.capture;

import io.promisewatch.monitor.trace.StepTiming;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lays the captured steps around a failure out in time. */
public final class Waterfall {
    private static final int MAX_STEPS = 64;

    private Waterfall() {}

    /** Returns the captured steps of the chains that end in these hops; the first chain's are the last to be cut. */
    public static List<StepTiming> of(FrameFilter filter, List<Hop> ends) {
        Map<Capture, Boolean> isInput = new LinkedHashMap<>();
        for (Hop end : ends) {
            for (Hop hop = end; hop != null; hop = hop.parent) {
                if (hop.capture != null) {
                    isInput.putIfAbsent(hop.capture, false);
                }
                hop.inputs().forEach(input -> isInput.put(input, true));
            }
        }
        List<Capture> steps =
                new ArrayList<>(isInput.keySet().stream().limit(MAX_STEPS).toList());
        steps.sort(Comparator.<Capture>comparingLong(step -> step.attachedAt).thenComparingLong(step -> step.number));

        List<StepTiming> timings = new ArrayList<>();
        for (Capture step : steps) {
            long start = steps.get(0).attachedAt;
            timings.add(new StepTiming(
                    step.operation,
                    step.name,
                    filter.innermost(step.stack()),
                    step.thread,
                    Duration.ofNanos(step.attachedAt - start),
                    since(start, step.startedAt),
                    since(start, step.settledAt),
                    step.failed,
                    isInput.getOrDefault(step, false)));
        }
        return timings;
    }

    private static @Nullable Duration since(long start, long time) {
        return time == Capture.NOT_YET ? null : Duration.ofNanos(time - start);
    }
}

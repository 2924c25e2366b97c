package io.promisewatch.monitor.internal.capture;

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

    /** Returns the captured steps of the chains that end in these trace steps; the first chain's are the last to be cut. */
    public static List<StepTiming> of(FrameFilter filter, List<TraceStep> ends) {
        Map<StackCapture, Boolean> isInput = new LinkedHashMap<>();
        for (TraceStep end : ends) {
            for (TraceStep traceStep = end; traceStep != null; traceStep = traceStep.parent) {
                if (traceStep.capture != null) {
                    isInput.putIfAbsent(traceStep.capture, false);
                }
                traceStep.inputs().forEach(input -> isInput.put(input, true));
            }
        }
        List<StackCapture> steps =
                new ArrayList<>(isInput.keySet().stream().limit(MAX_STEPS).toList());
        steps.sort(
                Comparator.<StackCapture>comparingLong(step -> step.attachedAt).thenComparingLong(step -> step.number));

        List<StepTiming> timings = new ArrayList<>();
        for (StackCapture step : steps) {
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
        return time == StackCapture.NOT_YET ? null : Duration.ofNanos(time - start);
    }
}

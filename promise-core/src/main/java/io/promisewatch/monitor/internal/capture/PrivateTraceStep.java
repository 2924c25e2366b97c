package io.promisewatch.monitor.internal.capture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A trace step that belongs to one chain: it is captured or named, or lies beyond what the tree of paths holds. */
final class PrivateTraceStep extends TraceStep {

    /** A chain of this length is folded before it grows, which keeps an endless loop in constant heap. */
    private static final int FOLD_AT = 96;

    private static final int OLDEST_KEPT = 8;
    private static final int NEWEST_KEPT = 32;
    private static final int MAX_INPUT_STEPS = 32;
    private static final int STEPS_PER_INPUT = 4;

    private final @Nullable String name;
    private final long repeats;

    /** Timings without their trace steps, since a loop of combinators would otherwise keep every earlier turn alive. */
    private List<StackCapture> inputs = List.of();

    private @Nullable TraceStep folded;

    PrivateTraceStep(
            @Nullable TraceStep parent,
            CallSite site,
            @Nullable StackCapture capture,
            @Nullable String name,
            long repeats) {
        super(parent, site, capture);
        this.name = name;
        this.repeats = repeats;
    }

    static PrivateTraceStep after(TraceStep parent, CallSite site, @Nullable StackCapture capture) {
        return new PrivateTraceStep(
                parent.length < FOLD_AT ? parent : ((PrivateTraceStep) parent).folded(), site, capture, null, 1);
    }

    @Override
    @Nullable
    String name() {
        return name;
    }

    @Override
    long repeats() {
        return repeats;
    }

    @Override
    List<StackCapture> inputs() {
        return inputs;
    }

    void shareInputsOf(TraceStep other) {
        inputs = other.inputs();
    }

    void keepTimingsOf(TraceStep input) {
        if (inputs.size() >= MAX_INPUT_STEPS) {
            return;
        }
        List<StackCapture> more = new ArrayList<>(inputs);
        TraceStep traceStep = input;
        for (int i = 0;
                i < STEPS_PER_INPUT && traceStep != null && traceStep != parent;
                i++, traceStep = traceStep.parent) {
            if (traceStep.capture != null && !traceStep.site.internal) {
                more.add(traceStep.capture);
            }
        }
        inputs = List.copyOf(more);
    }

    private TraceStep folded() {
        TraceStep result = folded;
        if (result == null) {
            result = fold();
            folded = result;
        }
        return result;
    }

    /** Keeps the latest trace step of each place with a count, and of those the oldest few and the newest. */
    private TraceStep fold() {
        List<TraceStep> oldestFirst = new ArrayList<>();
        for (TraceStep traceStep = this; traceStep.parent != null; traceStep = traceStep.parent) {
            oldestFirst.add(traceStep);
        }
        Collections.reverse(oldestFirst);

        Map<Place, Tally> places = new LinkedHashMap<>(64, 0.75f, true);
        long omitted = 0;
        Place place = new Place(CallSite.SHARED, CallSite.SHARED, 0);
        for (TraceStep traceStep : oldestFirst) {
            if (traceStep.site == CallSite.OMITTED) {
                omitted += traceStep.repeats();
            } else {
                place = place.next(traceStep.site);
                places.computeIfAbsent(place, unused -> new Tally(traceStep)).add(traceStep);
            }
        }

        List<Tally> kept = new ArrayList<>(places.values());
        if (kept.size() > OLDEST_KEPT + NEWEST_KEPT) {
            List<Tally> middle = kept.subList(OLDEST_KEPT, kept.size() - NEWEST_KEPT);
            omitted += middle.stream().mapToLong(tally -> tally.count).sum();
            middle.clear();
        }
        TraceStep result = omitted == 0 ? NONE : new PrivateTraceStep(NONE, CallSite.OMITTED, null, null, omitted);
        for (Tally tally : kept) {
            PrivateTraceStep link = new PrivateTraceStep(
                    result, tally.traceStep.site, tally.traceStep.capture, tally.traceStep.name(), tally.count);
            link.shareInputsOf(tally.traceStep);
            result = link;
        }
        return result;
    }

    /** A site without a line of its own, such as a delay's, is told apart by how far it lies behind one that has. */
    private record Place(CallSite site, CallSite anchor, int distance) {
        Place next(CallSite next) {
            return next.frame != null || next.internal
                    ? new Place(next, next, 0)
                    : new Place(next, anchor, Math.min(distance + 1, 4));
        }
    }

    private static final class Tally {
        TraceStep traceStep;
        long count;

        Tally(TraceStep traceStep) {
            this.traceStep = traceStep;
        }

        void add(TraceStep later) {
            count += later.repeats();
            if (later.capture != null || traceStep.capture == null) {
                traceStep = later;
            }
        }
    }
}

package io.promisewatch.monitor.internal.capture;

import io.promisewatch.monitor.internal.capture.FrameFilter.Stack;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decodes trace steps into text. Nothing here runs until there is something to report. */
public final class Stitcher {
    private static final int NEWEST_SEGMENTS = 20;
    private static final int OLDEST_SEGMENTS = 4;
    private static final int TURNS_OF_A_LOOP = 3;

    /** The name of the segments that an earlier user of a cached future made. */
    private static final String SHARED = "shared";

    private final FrameFilter filter;

    /** Whether anchors have the keys that former ids were made of. */
    private final boolean former;

    /** The segments of a chain, latest first, and how many steps the limits left out. */
    public record Steps(List<Segment> segments, long omitted) {}

    /** A line that every trace mode but {@code off} knows, with a name for it that outlives edits which move it. */
    public record Anchor(Frame frame, String key) {}

    /** With whole stacks, a helper that different callers use is as many places. */
    private record Place(CallSite site, List<Frame> frames) {}

    private record Visit(Place place, Segment segment) {}

    public Stitcher(FrameFilter filter) {
        this(filter, false);
    }

    private Stitcher(FrameFilter filter, boolean former) {
        this.filter = filter;
        this.former = former;
    }

    /** Returns a stitcher whose anchors are those that former ids were made of. */
    public Stitcher former() {
        return new Stitcher(filter.former(), true);
    }

    public FrameFilter filter() {
        return filter;
    }

    /** Whether the user's last step in the chain has its whole stack. */
    public static boolean isFull(TraceStep traceStep) {
        TraceStep step = traceStep;
        while (step.site.internal && step.parent != null) {
            step = step.parent;
        }
        return step.capture != null && step.capture.hasStack();
    }

    /** Returns the chain that ends in the trace step, a loop's turns folded into one. */
    public Steps steps(TraceStep last) {
        List<Visit> visits = new ArrayList<>();
        long omitted = 0;
        boolean shared = false;
        for (TraceStep traceStep = last; traceStep.parent != null; traceStep = traceStep.parent) {
            if (traceStep.site == CallSite.OMITTED) {
                omitted += traceStep.repeats();
                continue;
            }
            shared |= traceStep.site == CallSite.HANDED_OUT;
            Segment segment = segment(traceStep, Segment.Role.STEP);
            if (segment != null) {
                segment = shared ? named(segment, SHARED) : segment;
                visits.add(new Visit(new Place(traceStep.site, applicationFrames(segment)), segment));
            }
        }
        List<Segment> segments = foldLoops(visits);
        if (segments.size() > NEWEST_SEGMENTS + OLDEST_SEGMENTS) {
            List<Segment> middle = segments.subList(NEWEST_SEGMENTS, segments.size() - OLDEST_SEGMENTS);
            omitted += middle.stream().mapToLong(Segment::repeats).sum();
            middle.clear();
        }
        for (int i = 0; i + 1 < segments.size(); i++) {
            segments.set(i, withoutSharedCallers(segments.get(i), segments.get(i + 1)));
        }
        return new Steps(segments, omitted);
    }

    /** Returns the segment under this name, unless it has one. */
    public static Segment named(Segment segment, String name) {
        return segment.name() != null
                ? segment
                : new Segment(
                        segment.role(),
                        segment.operation(),
                        name,
                        segment.repeats(),
                        segment.frames(),
                        segment.omittedFrames());
    }

    /** Returns the segment of one step, or null if the library attached it for its own ends. */
    public @Nullable Segment segment(TraceStep traceStep, Segment.Role role) {
        CallSite site = traceStep.site;
        if (site.internal || traceStep.parent == null) {
            return null;
        }
        if (traceStep.capture != null && traceStep.capture.hasStack()) {
            Stack stack = filter.stack(withOwnLine(traceStep.capture.stack(), site));
            String name = traceStep.name() != null ? traceStep.name() : traceStep.capture.name;
            return stack.frames().isEmpty()
                    ? null
                    : new Segment(
                            role,
                            traceStep.capture.operation,
                            name,
                            traceStep.repeats(),
                            stack.frames(),
                            stack.omitted());
        }
        if (site.frame == null) {
            return new Segment(role, site.operation, traceStep.name(), traceStep.repeats(), List.of(), 0);
        }
        return site.isCertain()
                ? new Segment(
                        role,
                        site.operation,
                        traceStep.name(),
                        traceStep.repeats(),
                        List.of(filter.frame(site.frame)),
                        0)
                : new Segment(role, null, traceStep.name(), traceStep.repeats(), List.of(), 0);
    }

    /** The stack that runs a method reference need not show the line where that is written. */
    private static StackTraceElement[] withOwnLine(StackTraceElement[] stack, CallSite site) {
        StackTraceElement own = site.frame;
        if (own == null || Arrays.stream(stack).anyMatch(frame -> isInSameMethod(frame, own)) || !site.isCertain()) {
            return stack;
        }
        return Stream.concat(Stream.of(own), Arrays.stream(stack)).toArray(StackTraceElement[]::new);
    }

    private static boolean isInSameMethod(StackTraceElement one, StackTraceElement other) {
        return one.getMethodName().equals(other.getMethodName())
                && one.getClassName().equals(other.getClassName());
    }

    /** Returns the innermost application line of the step, however that is known. */
    public @Nullable Frame line(TraceStep traceStep) {
        Segment segment = segment(traceStep, Segment.Role.STEP);
        return segment == null ? null : new Stack(segment.frames(), 0).top();
    }

    /** Returns the step's own line, if that is an application's and known without a capture. */
    public @Nullable Anchor anchor(TraceStep traceStep) {
        return traceStep.site.onlyForDrops ? null : anchor(traceStep.site);
    }

    /** Returns the call as the one that dropped a failure, or null if it is unknown or only returns its result. */
    public @Nullable Anchor dropping(CallSite site) {
        CallKey key = site.key();
        return key == null || key.resultIsReturned() ? null : anchor(site);
    }

    private @Nullable Anchor anchor(CallSite site) {
        StackTraceElement frame = site.frame;
        if (frame == null || !filter.isApplication(frame.getClassName())) {
            return null;
        }
        CallKey key = site.key();
        String name = key == null ? null : former ? key.formerKey() : key.key();
        return name == null ? null : new Anchor(filter.frame(frame), frame.getClassName() + "." + name);
    }

    /** Returns the anchor of the handler in which a {@code reject} was called, which is as good as throwing there. */
    public @Nullable Anchor rejectedIn(TraceStep traceStep) {
        return "reject".equals(traceStep.site.operation) && traceStep.parent != null ? anchor(traceStep.parent) : null;
    }

    /** Returns the anchor of the latest step in the chain that has one. */
    public @Nullable Anchor latestAnchor(TraceStep last) {
        Anchor anchor = null;
        for (TraceStep traceStep = last; traceStep != null && anchor == null; traceStep = traceStep.parent) {
            anchor = anchor(traceStep);
        }
        return anchor;
    }

    /** Returns the anchor of the earliest step in the chain that has one. */
    public @Nullable Anchor earliestAnchor(TraceStep last) {
        Anchor earliest = null;
        for (TraceStep traceStep = last; traceStep != null; traceStep = traceStep.parent) {
            Anchor anchor = anchor(traceStep);
            earliest = anchor != null ? anchor : earliest;
        }
        return earliest;
    }

    /** Each place that the chain comes back to again and again stands once, where it was visited last. */
    private static List<Segment> foldLoops(List<Visit> visits) {
        Map<Place, Long> turns = new HashMap<>();
        visits.forEach(visit -> turns.merge(visit.place, visit.segment.repeats(), Long::sum));
        List<Segment> segments = new ArrayList<>();
        for (Visit visit : visits) {
            Segment segment = visit.segment;
            long count = turns.getOrDefault(visit.place, 0L);
            if (count >= TURNS_OF_A_LOOP) {
                turns.remove(visit.place);
                segments.add(new Segment(
                        segment.role(),
                        segment.operation(),
                        segment.name(),
                        count,
                        segment.frames(),
                        segment.omittedFrames()));
            } else if (count > 0) {
                segments.add(segment);
            }
        }
        return segments;
    }

    private static List<Frame> applicationFrames(Segment segment) {
        return segment.frames().stream().filter(Frame::application).toList();
    }

    private static Segment withoutSharedCallers(Segment segment, Segment next) {
        List<Frame> own = applicationFrames(segment);
        List<Frame> others = applicationFrames(next);
        int kept = own.size();
        for (int i = others.size() - 1; kept > 1 && i >= 0 && own.get(kept - 1).equals(others.get(i)); i--) {
            kept--;
        }
        if (kept == own.size()) {
            return segment;
        }
        int end = 0;
        for (int seen = 0; seen < kept; end++) {
            seen += segment.frames().get(end).application() ? 1 : 0;
        }
        List<Frame> frames = segment.frames().subList(0, end);
        return new Segment(segment.role(), segment.operation(), segment.name(), segment.repeats(), frames, 0);
    }
}

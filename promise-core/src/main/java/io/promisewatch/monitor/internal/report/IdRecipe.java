package io.promisewatch.monitor.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.internal.capture.FrameFilter;
import io.promisewatch.monitor.internal.capture.Stitcher;
import io.promisewatch.monitor.internal.capture.Stitcher.Anchor;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.trace.Frame;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Makes a problem's id. It uses only what every trace mode knows, so that one bug is one problem under any load, and no
 * line number or message. Stored histories refer to these ids, so the monitor has two recipes: the present one, and the
 * one of former ids, which differs in its {@link Stitcher#former stitcher} and leaves out the dropped line.
 */
final class IdRecipe {
    private static final int MAX_REMEMBERED = 2_000;

    private static final Set<String> THROWN_WITHOUT_STACK_WHEN_HOT = Set.of(
            "java.lang.ArithmeticException",
            "java.lang.ArrayIndexOutOfBoundsException",
            "java.lang.ArrayStoreException",
            "java.lang.ClassCastException",
            "java.lang.NullPointerException");

    private final Stitcher stitcher;
    private final FrameFilter filter;

    /**
     * A hot method throws its NullPointerExceptions without a stack, and an exception may be collected before it is read.
     * This recalls where such a one came from before.
     */
    private final Map<String, Frame> lastThrownAt = new ConcurrentHashMap<>();

    /** What an id needs of an exception's stack. */
    record ThrowPoint(
            boolean collected,
            boolean hasStack,
            @Nullable Frame at,
            @Nullable Frame handlerEntry) {}

    /** An id, the line to show as the site, and the line that stands for the step. */
    record Identity(
            String id, @Nullable Frame site, @Nullable Frame step) {}

    IdRecipe(Stitcher stitcher) {
        this.stitcher = stitcher;
        this.filter = stitcher.filter();
    }

    /** Takes null for an exception that has been collected. */
    ThrowPoint read(StackTraceElement @Nullable [] stack, boolean thrownByHandler) {
        if (stack == null) {
            return new ThrowPoint(true, false, null, null);
        }
        return new ThrowPoint(
                false, stack.length > 0, filter.innermost(stack), thrownByHandler ? filter.handlerEntry(stack) : null);
    }

    Identity ofFailure(
            IncidentKind kind, String type, ThrowPoint thrown, RejectionDetails failure, @Nullable Anchor dropped) {
        Anchor anchor = stitcher.anchor(failure.origin);
        Frame at = anchor == null ? thrown.at : recalled(type, thrown, anchor);
        Frame site = thrown.at != null ? thrown.at : stitcher.line(failure.origin);
        anchor = anchor != null ? anchor : stitcher.rejectedIn(failure.origin);
        if (anchor == null && at == null) {
            // Neither the exception nor the step has a line, so the nearest step that has one stands in.
            anchor = stitcher.latestAnchor(failure.origin);
            anchor = anchor != null ? anchor : stitcher.earliestAnchor(failure.last);
        }
        // With nothing else to go by, a captured line is better than one problem for all such failures.
        String step = anchor != null ? anchor.key() : method(at == null ? site : thrown.handlerEntry, true);
        String id = id(kind, type, method(at, false), dropped == null ? step : step + "|" + dropped.key());
        return new Identity(id, site, anchor == null ? null : anchor.frame());
    }

    /** For a stuck promise or a blocked handler. {@code frame} identifies it where none of the steps has an anchor. */
    Identity ofHang(IncidentKind kind, List<TraceStep> steps, @Nullable Frame frame, @Nullable Frame site) {
        Anchor anchor = steps.stream()
                .map(stitcher::anchor)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        if (anchor == null && frame == null && kind == IncidentKind.STUCK) {
            anchor = stitcher.latestAnchor(steps.get(0));
        }
        String step = anchor != null ? anchor.key() : method(frame != null ? frame : site, true);
        return new Identity(id(kind, "", "", step), site, anchor != null ? anchor.frame() : frame);
    }

    private @Nullable Frame recalled(String type, ThrowPoint thrown, Anchor anchor) {

        String key = type + " " + anchor.key();
        if (thrown.at == null) {
            boolean lostItsStack =
                    thrown.collected || (!thrown.hasStack && THROWN_WITHOUT_STACK_WHEN_HOT.contains(type));
            return lostItsStack ? lastThrownAt.get(key) : null;
        }
        if (lastThrownAt.size() >= MAX_REMEMBERED) {
            lastThrownAt.clear();
        }
        lastThrownAt.put(key, thrown.at);
        return thrown.at;
    }

    private String method(@Nullable Frame frame, boolean lambdasApart) {
        return frame == null ? "" : filter.methodOf(frame, lambdasApart);
    }

    static String id(IncidentKind kind, String exception, String thrownIn, String step) {
        UUID hash = UUID.nameUUIDFromBytes(
                String.join("|", kind.name(), exception, thrownIn, step).getBytes(UTF_8));
        return HexFormat.of().toHexDigits(hash.getMostSignificantBits() ^ hash.getLeastSignificantBits());
    }
}

package io.promisewatch.monitor.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentSource;
import io.promisewatch.monitor.internal.capture.FrameFilter;
import io.promisewatch.monitor.internal.capture.Stitcher;
import io.promisewatch.monitor.internal.capture.Stitcher.Anchor;
import io.promisewatch.monitor.internal.config.MonitorConfig;
import io.promisewatch.monitor.trace.Frame;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which problem an incident belongs to. A fingerprint is made only of what every trace mode knows, so that one
 * bug is one problem under any load, and of no line number or message. Stored histories refer to these ids: a change to
 * how they are made splits every known problem in two.
 */
public final class Fingerprinter {
    private static final int MAX_REMEMBERED = 2_000;
    private static final Set<String> THROWN_WITHOUT_STACK_WHEN_HOT = Set.of(
            "java.lang.ArithmeticException",
            "java.lang.ArrayIndexOutOfBoundsException",
            "java.lang.ArrayStoreException",
            "java.lang.ClassCastException",
            "java.lang.NullPointerException");

    private final MonitorConfig config;
    private final FrameFilter filter;
    private final Stitcher stitcher;

    /** A hot method throws its NullPointerExceptions without a stack; this recalls where they came from before. */
    private final Map<String, Frame> lastThrownAt = new ConcurrentHashMap<>();

    /** What the fingerprint needs of an exception. */
    record Throw(
            String type,
            boolean hasStack,
            @Nullable Frame at,
            @Nullable Frame handlerEntry,
            boolean ignored) {}

    Fingerprinter(MonitorConfig config, FrameFilter filter, Stitcher stitcher) {
        this.config = config;
        this.filter = filter;
        this.stitcher = stitcher;
    }

    /** Reads the exception's stack, once. */
    Throw throwSite(RejectionDetails failure) {
        synchronized (failure) {
            if (failure.throwSite == null) {
                Throwable reason = Objects.requireNonNull(failure.reason);
                StackTraceElement[] stack = ExceptionSnapshot.stackOf(reason);
                failure.throwSite = new Throw(
                        ExceptionSnapshot.typeOf(reason),
                        stack.length > 0,
                        filter.innermost(stack),
                        failure.thrownByHandler ? filter.handlerEntry(stack) : null,
                        isIgnored(reason.getClass()));
            }
            return failure.throwSite;
        }
    }

    public Report.Fingerprint of(RejectionDetails failure, IncidentKind kind) {
        Throw thrown = throwSite(failure);
        Anchor anchor = stitcher.anchor(failure.origin);
        Frame at = anchor == null ? thrown.at : recalled(thrown, anchor);
        Frame site = thrown.at != null ? thrown.at : stitcher.line(failure.origin);
        anchor = anchor != null ? anchor : stitcher.rejectedIn(failure.origin);
        if (anchor == null && at == null) {
            // Neither the exception nor the step has a line, so the nearest step that has one stands in.
            anchor = stitcher.latestAnchor(failure.origin);
            anchor = anchor != null ? anchor : stitcher.earliestAnchor(failure.last);
        }
        // With nothing else to go by, a captured line is better than one problem for all such failures.
        String step = anchor != null ? anchor.key() : method(at == null ? site : thrown.handlerEntry);
        IncidentSource source = failure.fromFuture ? IncidentSource.FUTURE : IncidentSource.PROMISE;
        boolean ignored = thrown.ignored || isIgnored(site) || (anchor != null && isIgnored(anchor.frame()));
        return new Report.Fingerprint(
                id(kind, thrown.type, method(at), step), kind, source, thrown.type, site, ignored);
    }

    /** For a stuck promise or a blocked handler; {@code frame} identifies it where there is no anchor. */
    Report.Fingerprint of(
            IncidentKind kind,
            IncidentSource source,
            @Nullable Anchor anchor,
            @Nullable Frame frame,
            @Nullable Frame site) {
        String step = anchor != null ? anchor.key() : method(frame != null ? frame : site);
        boolean ignored = isIgnored(site != null ? site : anchor != null ? anchor.frame() : frame);
        return new Report.Fingerprint(id(kind, "", "", step), kind, source, null, site, ignored);
    }

    /** The one problem for failures that came in a storm of too many different ones. */
    public static Report.Fingerprint overflow(IncidentKind kind) {
        return new Report.Fingerprint(id(kind, "", "", "overflow"), kind, IncidentSource.PROMISE, null, null, false);
    }

    private @Nullable Frame recalled(Throw thrown, Anchor anchor) {
        if (!THROWN_WITHOUT_STACK_WHEN_HOT.contains(thrown.type)) {
            return thrown.at;
        }
        String key = thrown.type + " " + anchor.key();
        if (thrown.at == null) {
            return thrown.hasStack ? null : lastThrownAt.get(key);
        }
        if (lastThrownAt.size() >= MAX_REMEMBERED) {
            lastThrownAt.clear();
        }
        lastThrownAt.put(key, thrown.at);
        return thrown.at;
    }

    private boolean isIgnored(Class<?> exception) {
        for (Class<?> type = exception; type != null; type = type.getSuperclass()) {
            String dotted = type.getName().replace('$', '.');
            String simple = dotted.substring(dotted.lastIndexOf('.') + 1);
            if (Stream.of(type.getName(), dotted, simple).anyMatch(config.ignoredExceptions()::contains)) {
                return true;
            }
        }
        return false;
    }

    private boolean isIgnored(@Nullable Frame frame) {
        String name = frame == null ? "" : frame.className().replace('$', '.') + ".";
        return config.ignoredPackages().stream().anyMatch(prefix -> name.startsWith(prefix.replace('$', '.') + "."));
    }

    private static String method(@Nullable Frame frame) {
        return frame == null ? "" : frame.className() + "." + frame.method();
    }

    private static String id(IncidentKind kind, String exception, String thrownIn, String step) {
        UUID hash = UUID.nameUUIDFromBytes(
                String.join("|", kind.name(), exception, thrownIn, step).getBytes(UTF_8));
        return HexFormat.of().toHexDigits(hash.getMostSignificantBits() ^ hash.getLeastSignificantBits());
    }
}

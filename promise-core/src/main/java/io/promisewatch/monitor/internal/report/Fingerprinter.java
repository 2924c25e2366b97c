package io.promisewatch.monitor.internal.report;

import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentSource;
import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.Stitcher;
import io.promisewatch.monitor.internal.capture.Stitcher.Anchor;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.config.MonitorConfig;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.TraceMode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which problem an incident belongs to, which line dropped it, and whether a rule ignores it. */
public final class Fingerprinter {
    private static final int MAX_FORMER_IDS = 2_000;

    private final MonitorConfig config;
    private final Stitcher stitcher;
    private final IdRecipe present;
    private final IdRecipe former;

    /** By present id, so that a storm makes each only once. */
    private final Map<String, String> formerIds = new ConcurrentHashMap<>();

    /** What the fingerprint needs of an exception, for each of the two recipes. */
    record Throw(String type, IdRecipe.ThrowPoint point, IdRecipe.ThrowPoint formerPoint, boolean ignored) {}

    Fingerprinter(MonitorConfig config, Stitcher stitcher) {
        this.config = config;
        this.stitcher = stitcher;
        this.present = new IdRecipe(stitcher);
        this.former = new IdRecipe(stitcher.former());
    }

    /** Reads the exception's stack, once. */
    Throw throwSite(RejectionDetails failure) {
        synchronized (failure) {
            if (failure.throwSite == null) {
                KeptException kept = Objects.requireNonNull(failure.reason);
                Throwable reason = kept.get();
                StackTraceElement[] stack = reason == null ? null : ExceptionSnapshot.stackOf(reason);
                failure.throwSite = new Throw(
                        ExceptionSnapshot.nameOf(kept.type),
                        present.read(stack, failure.thrownByHandler),
                        former.read(stack, failure.thrownByHandler),
                        isIgnored(kept.type));
            }
            return failure.throwSite;
        }
    }

    public Report.Fingerprint of(RejectionDetails failure, IncidentKind kind) {
        Throw thrown = throwSite(failure);
        Anchor dropped = kind == IncidentKind.UNHANDLED && config.traces() != TraceMode.OFF ? dropped(failure) : null;
        Frame droppedAt = dropped == null ? null : dropped.frame();
        IdRecipe.Identity identity = present.ofFailure(kind, thrown.type, thrown.point, failure, dropped);
        return new Report.Fingerprint(
                identity.id(),
                kind,
                source(failure.futureType),
                thrown.type,
                identity.site(),
                droppedAt,
                formerId(identity, () -> former.ofFailure(kind, thrown.type, thrown.formerPoint, failure, null)),
                failure.futureType,
                thrown.ignored || isIgnored(identity.site()) || isIgnored(identity.step()) || isIgnored(droppedAt));
    }

    /** For a stuck promise or a blocked handler; {@code frame} identifies it where none of the steps has an anchor. */
    Report.Fingerprint ofHang(
            IncidentKind kind,
            @Nullable String futureType,
            List<TraceStep> steps,
            @Nullable Frame frame,
            @Nullable Frame site) {
        IdRecipe.Identity identity = present.ofHang(kind, steps, frame, site);
        return new Report.Fingerprint(
                identity.id(),
                kind,
                source(futureType),
                null,
                site,
                null,
                formerId(identity, () -> former.ofHang(kind, steps, frame, site)),
                futureType,
                isIgnored(site != null ? site : identity.step()));
    }

    /** The one problem for failures that came in a storm of too many different ones. */
    public static Report.Fingerprint overflow(IncidentKind kind) {
        return new Report.Fingerprint(
                IdRecipe.id(kind, "", "", "overflow"),
                kind,
                IncidentSource.PROMISE,
                null,
                null,
                null,
                null,
                null,
                false);
    }

    /** The call that the agent saw last with the failure, or else the last step of its chain. */
    private @Nullable Anchor dropped(RejectionDetails failure) {
        CallSite holder = failure.holder();
        Anchor held = holder == null ? null : stitcher.dropping(holder);
        Anchor lastStep = stitcher.dropping(failure.last.usersSite());
        // Where both are one line, a promise's problem has the same id with the agent as without.
        boolean same = held != null
                && lastStep != null
                && failure.futureType == null
                && held.frame().equals(lastStep.frame());
        return holder == null || same ? lastStep : held;
    }

    private @Nullable String formerId(IdRecipe.Identity identity, Supplier<IdRecipe.Identity> recipe) {
        String id = formerIds.get(identity.id());
        if (id == null) {
            if (formerIds.size() >= MAX_FORMER_IDS) {
                formerIds.clear();
            }
            id = recipe.get().id();
            formerIds.put(identity.id(), id);
        }
        return id.equals(identity.id()) ? null : id;
    }

    private static IncidentSource source(@Nullable String futureType) {
        return futureType == null ? IncidentSource.PROMISE : IncidentSource.FUTURE;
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
}

package io.promisewatch.agent.hook;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Tags the futures that pass through the application's call sites. */
final class Tagger {
    /** The trace step of the {@code thenCompose} whose function the thread runs. Chains that begin there go on from it. */
    private static final ThreadLocal<@Nullable Object> COMPOSING = new ThreadLocal<>();

    private Tagger() {}

    /** Returns the trace step of a call that follows no future, or null if there is no monitor. */
    static @Nullable Object begin(HookedCall site) {
        MonitorPort feed = site.feed();
        return feed == null ? null : feed.next(COMPOSING.get());
    }

    /** A call has returned the future; {@code traceStep} is the call's, if that is known already. */
    static void returned(CompletableFuture<?> future, HookedCall site, @Nullable Object traceStep) {
        FutureTag known = FutureInternals.tag(future);
        if (known != null && known.site != null) {
            // Not for a value, so that the hits of a cache take no lock.
            if (site.kind == HookedCall.Kind.LIBRARY_CALL
                    && known.site.kind != HookedCall.Kind.LIBRARY_CALL
                    && !hasValue(future)) {
                known.failureState().returnedByLibrary();
            }
            return;
        }
        MonitorPort feed = site.feed();
        if (feed != null) {
            Object before = traceStepBefore(future, feed);
            Object own = traceStep != null ? traceStep : feed.next(before != null ? before : COMPOSING.get());
            if (site.kind == HookedCall.Kind.LIBRARY_CALL && hasValue(future)) {
                // It may be a constant of a library that outlives the application, whose classes the trace step refers
                // to.
                feed.settled(own);
                new FutureTag(site, new WeakReference<>(own), false).install(future);
            } else {
                hand(future, new FutureTag(site, own, feed.isTimed(own)), feed, before == null);
            }
        }
    }

    /** Returns the tag for the result of a stage method that is about to be called on the future. */
    static @Nullable FutureTag step(CompletableFuture<?> future, HookedCall site) {
        MonitorPort feed = site.feed();
        if (feed == null) {
            return null;
        }
        FutureTag parent = FutureTag.handed(future);
        FutureTag step = next(parent != null ? parent.traceStep : traceStepOrContext(future, feed), site, feed);
        parent = parent != null ? parent : adopt(future, step, feed);
        if (parent != null) {
            if (site.kind == HookedCall.Kind.HANDLE) {
                parent.handle();
            } else if (site.kind == HookedCall.Kind.PEEK && !hasValue(future)) {
                parent.failureState().peeked(site.operation);
            }
            follow(step, parent);
        }
        return step;
    }

    /** Returns the tag for the result of a combinator; {@code receiver} is null for a static one. */
    static @Nullable FutureTag join(
            @Nullable CompletableFuture<?> receiver, @Nullable Object[] stages, HookedCall site) {
        MonitorPort feed = site.feed();
        if (feed == null) {
            return null;
        }
        FutureTag step = next(receiver == null ? COMPOSING.get() : traceStepOrContext(receiver, feed), site, feed);
        List<FutureTag> inputs = new ArrayList<>();
        for (Object stage : stages) {
            CompletableFuture<?> future = WrapperSubclasses.followable(stage);
            FutureTag input = future == null ? null : adopt(future, step, feed);
            if (future != null && input != null) {
                input.attaching = true;
                if (!hasValue(future)) {
                    inputs.add(input);
                }
            }
        }
        step.upstream = inputs.toArray(new FutureTag[0]);
        return step;
    }

    /** The stage method has returned. */
    static void stepped(CompletableFuture<?> future, FutureTag step) {
        Object from = step.upstream;
        if (from instanceof FutureTag[] inputs) {
            for (FutureTag input : inputs) {
                input.failureState().joinBegan();
            }
        }
        step.install(future);
        if (from instanceof FutureTag parent) {
            parent.changed();
        } else if (from instanceof FutureTag[] inputs) {
            for (FutureTag input : inputs) {
                input.changed();
            }
        }
    }

    /** Returns a function that runs the given one as part of the step, which then waits for its result. */
    static <T, R> Function<T, R> composing(Function<T, R> function, FutureTag step) {
        return new Composing<>(function, step);
    }

    private static void follow(FutureTag step, FutureTag parent) {
        parent.continued = true;
        parent.attaching = true;
        step.upstream = parent;
    }

    private static FutureTag next(@Nullable Object parentTraceStep, HookedCall site, MonitorPort feed) {
        Object traceStep = feed.next(parentTraceStep);
        return new FutureTag(site, traceStep, feed.isTimed(traceStep));
    }

    private static @Nullable Object traceStepOrContext(CompletableFuture<?> future, MonitorPort feed) {
        Object traceStep = traceStepBefore(future, feed);
        return traceStep != null ? traceStep : COMPOSING.get();
    }

    private static @Nullable Object traceStepBefore(CompletableFuture<?> future, MonitorPort feed) {
        FutureTag known = FutureInternals.tag(future);
        return known != null ? known.traceStep : feed.promiseTraceStep(future);
    }

    /** Tags an input that reached the application unseen, as an argument or in a collection, with the step's line. */
    private static @Nullable FutureTag adopt(CompletableFuture<?> future, FutureTag step, MonitorPort feed) {
        if (FutureTag.handed(future) == null && !hasValue(future)) {
            hand(future, new FutureTag(step.site, step.traceStep, false), feed, traceStepBefore(future, feed) == null);
        }
        return FutureTag.handed(future);
    }

    private static boolean hasValue(CompletableFuture<?> future) {
        Object result = FutureInternals.result(future);
        return result != null && FutureInternals.exception(result) == null;
    }

    /** Only the source of a chain can be stuck: the rest just wait for it. */
    private static void hand(CompletableFuture<?> future, FutureTag tag, MonitorPort feed, boolean source) {
        if (source && FutureInternals.result(future) == null) {
            tag.watch(feed.pending(tag.traceStep, FutureWaiters.of(future)));
        }
        tag.install(future);
    }

    private record Composing<T, R>(Function<T, R> function, FutureTag step) implements Function<T, R> {
        @Override
        public R apply(T value) {
            Object outer = COMPOSING.get();
            COMPOSING.set(step.traceStep);
            try {
                R stage = function.apply(value);
                FutureTag inner = FutureTag.handed(stage);
                if (inner != null) {
                    follow(step, inner);
                }
                return stage;
            } finally {
                COMPOSING.set(outer);
            }
        }
    }
}

package io.promisewatch.agent.kind.completable.runtime;

import static io.promisewatch.agent.kind.completable.runtime.CompletableModel.MODEL;

import io.promisewatch.agent.jit.DontInline;
import io.promisewatch.agent.jit.ForceInline;
import io.promisewatch.agent.runtime.rules.CallTraits;
import io.promisewatch.agent.runtime.state.Awaited;
import io.promisewatch.agent.runtime.state.Custody;
import io.promisewatch.agent.runtime.state.FutureModels;
import io.promisewatch.agent.runtime.state.FutureTag;
import io.promisewatch.agent.runtime.state.HookedCall;
import io.promisewatch.agent.runtime.state.Tagging;
import io.promisewatch.agent.runtime.state.ThreadTrail;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What the application's calls of stage methods come to. Any stage may come here, and only a {@code CompletableFuture} is
 * followed. {@code site} is the number of a {@link HookedCall}.
 */
public final class StepHooks {

    private StepHooks() {}

    /** After {@code new CompletableFuture<>()}. */
    @DontInline
    public static void constructed(@Nullable Object made, int site) {
        HookedCall call = HookedCall.of(site);
        FutureTag tag = FutureModels.of(made) == null ? null : ThreadTrail.get().begin(call, null);
        if (tag != null && made instanceof CompletableFuture<?> future) {
            tag.setExclusive(true);
            tag.heldBy(call);
            Tagging.installAndWatch(tag, MODEL, future);
        }
    }

    /** Before a stage method with one input. Returns the tag for its result, which {@link #after} needs. */
    @DontInline
    public static @Nullable Object before(@Nullable Object stage, int site) {
        CompletableFuture<?> future = WrapperSubclasses.followable(stage);
        if (future == null) {
            return null;
        }
        FutureTag step = step(future, HookedCall.of(site));
        HandlerOffers.make(step, future);
        return step;
    }

    /** Before a stage method with two inputs. */
    @DontInline
    public static @Nullable Object beforePair(@Nullable Object stage, @Nullable Object other, int site) {
        CompletableFuture<?> future = WrapperSubclasses.followable(stage);
        if (future == null) {
            return null;
        }
        FutureTag step =
                join(Custody.continuing(HookedCall.of(site), future, MODEL.tag(future)), new Object[] {stage, other});
        HandlerOffers.make(step, future);
        return step;
    }

    /** Before {@code allOf} and {@code anyOf}. */
    @DontInline
    public static @Nullable Object beforeAll(@Nullable Object @Nullable [] stages, int site) {
        return stages == null ? null : join(ThreadTrail.get().begin(HookedCall.of(site), null), stages);
    }

    /** Before a stage method whose handler runs on this executor, or with null on the default one. */
    public static void runsOn(@Nullable Object executor, @Nullable Object step) {
        if (step instanceof FutureTag tag) {
            tag.runsOn(MODEL, ThreadTrail.get().given(executor));
        }
    }

    /** After a stage method. */
    @DontInline
    public static void after(@Nullable Object stage, @Nullable Object step, int site) {
        if (step instanceof FutureTag tag) {
            HandlerOffers.withdraw(tag);
        }
        if (step instanceof FutureTag tag && stage instanceof CompletableFuture<?> future) {
            stepped(future, tag, HookedCall.of(site));
        } else {
            Custody.received(stage, HookedCall.of(site), null);
        }
    }

    @ForceInline
    private static @Nullable FutureTag step(CompletableFuture<?> future, HookedCall site) {
        FutureTag parent = MODEL.tag(future);
        if (parent == null && MODEL.hasEndedWell(future) && site.countRunOnValue()) {
            return null;
        }
        FutureTag step = parent == null || parent.site == null ? null : parent.nextAsBefore(site);
        if (parent != null && step != null) {
            continueWith(step, parent, site);
        } else {
            step = stepRarely(future, parent, site);
        }
        if (step != null) {
            step.setExclusive(future.getClass() == CompletableFuture.class);
        }
        return step;
    }

    @DontInline
    private static @Nullable FutureTag stepRarely(
            CompletableFuture<?> future, @Nullable FutureTag known, HookedCall site) {
        FutureTag step = Custody.continuing(site, future, known);
        FutureTag parent = step == null ? null : adopt(future, step);
        if (step != null && parent != null) {
            continueWith(step, parent, site);
        }
        return step;
    }

    @ForceInline
    private static void continueWith(FutureTag step, FutureTag parent, HookedCall site) {
        parent.continueWith(step);
        if (site.has(CallTraits.HANDLES)) {
            parent.handle();
        }
    }

    private static @Nullable FutureTag join(@Nullable FutureTag step, @Nullable Object[] stages) {
        if (step == null) {
            return null;
        }
        FutureTag[] inputs = new FutureTag[stages.length];
        int count = 0;
        for (Object stage : stages) {
            CompletableFuture<?> future = WrapperSubclasses.followable(stage);
            FutureTag input = future == null ? null : adopt(future, step);
            if (future != null && input != null) {
                boolean mayFail = !MODEL.hasEndedWell(future);
                input.becomeInput(mayFail);
                if (mayFail) {
                    inputs[count++] = input;
                }
            }
        }
        if (count > 0) {
            step.joins(Arrays.asList(count == inputs.length ? inputs : Arrays.copyOf(inputs, count)));
        }
        return step;
    }

    @ForceInline
    private static void stepped(CompletableFuture<?> future, FutureTag step, HookedCall site) {
        // Read once, since the handler of an async step may be changing it.
        Awaited from = step.awaited();
        if (from instanceof FutureTag parent) {
            install(future, step, site);
            parent.changed();
        } else {
            steppedFromOthers(future, step, site, from instanceof Awaited.Inputs inputs ? inputs.tags() : List.of());
        }
    }

    @DontInline
    private static void steppedFromOthers(
            CompletableFuture<?> future, FutureTag step, HookedCall site, List<FutureTag> inputs) {
        for (FutureTag input : inputs) {
            input.countJoins(1);
        }
        install(future, step, site);
        for (FutureTag input : inputs) {
            input.changed();
        }
    }

    @ForceInline
    private static void install(CompletableFuture<?> future, FutureTag step, HookedCall site) {
        step.heldBy(site);
        if (Tagging.install(step, MODEL, future) != step) {
            yieldToSubclass(future, step, site);
        }
    }

    /** A subclass of the application's has made the step, at a call of its own. */
    @DontInline
    private static void yieldToSubclass(CompletableFuture<?> future, FutureTag step, HookedCall site) {
        Custody.received(future, site, null);
        Tagging.completed(step, MODEL, future, null);
    }

    /**
     * Returns the tag of an input. One that reached the application unseen, as an argument or in a collection, gets the
     * step's line. Returns null if it has a value and no tag.
     */
    static @Nullable FutureTag adopt(CompletableFuture<?> future, FutureTag step) {
        FutureTag known = MODEL.tag(future);
        if ((known != null && known.site != null) || MODEL.hasEndedWell(future)) {
            return known == null || known.site == null ? null : known;
        }
        return adoptUnseen(future, step, known);
    }

    @DontInline
    private static FutureTag adoptUnseen(CompletableFuture<?> future, FutureTag step, @Nullable FutureTag known) {
        FutureTag input = step.forUnseenInput();
        input.waitFor(Custody.awaitedBy(Objects.requireNonNull(step.site), future, known));
        return Tagging.installAndWatch(input, MODEL, future);
    }
}

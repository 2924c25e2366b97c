package io.promisewatch.agent.kind.completable.runtime;

import static io.promisewatch.agent.kind.completable.runtime.CompletableModel.MODEL;

import io.promisewatch.agent.jit.DontInline;
import io.promisewatch.agent.runtime.state.FutureTag;
import io.promisewatch.agent.runtime.state.ThreadTrail;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes a step from the application's call to the JDK's private method beside the arguments, through the thread's trail.
 * A plain step outside of any request is not offered, and its handler is left as it is.
 */
final class HandlerOffers {
    private HandlerOffers() {}

    /** Before the call on the future. */
    static void make(@Nullable FutureTag step, Object future) {
        if (step != null && isWanted(step)) {
            note(step, MODEL.tag(future));
        }
    }

    /** After the call, which a mock or an override may have kept from the JDK. */
    static void withdraw(FutureTag step) {
        if (isWanted(step)) {
            note(null, null);
        }
    }

    /** Returns the step that the application is attaching to the future, or null if a library is attaching this one. */
    static @Nullable FutureTag take(Object future) {
        ThreadTrail trail = ThreadTrail.ifAny();
        return trail == null || trail.offered == null ? null : take(trail, future);
    }

    /** An override may attach steps to other futures first. The future is known by its tag, in case the call throws. */
    @DontInline
    private static @Nullable FutureTag take(ThreadTrail trail, Object future) {
        FutureTag step = trail.offered;
        FutureTag known = MODEL.tag(future);
        // A late agent may have forgotten the future meanwhile.
        if (known != trail.offeredOn
                && (known != null || !Objects.requireNonNull(trail.offeredOn).isDone())) {
            return null;
        }
        trail.offered = null;
        trail.offeredOn = null;
        return step;
    }

    private static boolean isWanted(FutureTag step) {
        return !Objects.requireNonNull(step.site).endsAtOnce || Objects.requireNonNull(step.scope).reachesIntoHandlers;
    }

    @DontInline
    private static void note(@Nullable FutureTag step, @Nullable FutureTag on) {
        ThreadTrail trail = ThreadTrail.get();
        trail.offered = step;
        trail.offeredOn = on;
    }
}

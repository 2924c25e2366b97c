package io.promisewatch.agent.kind.completable.runtime;

import io.promisewatch.agent.jit.DontInline;
import io.promisewatch.agent.runtime.jdk.Members;
import io.promisewatch.agent.runtime.rules.CallTraits;
import io.promisewatch.agent.runtime.state.FutureTag;
import io.promisewatch.agent.runtime.state.HookedCall;
import io.promisewatch.agent.runtime.state.Upstream;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Sees a callback that will complete a future by hand. If the callback waits for a signal, such as a shutdown, then that
 * future is a signal too, whatever its own line looks like.
 */
public final class ForwardingHooks {
    private ForwardingHooks() {}

    /** Before a stage method whose handler is a lambda that has captured a future.  */
    @DontInline
    public static void attaching(@Nullable Object handler, @Nullable Object step) {
        HookedCall signal = handler != null && step instanceof FutureTag tag ? Upstream.awaitedSignal(tag) : null;
        if (handler != null && signal != null) {
            for (Object captured : Members.referents(handler)) {
                if (captured instanceof CompletableFuture<?> future && !CompletableModel.MODEL.isDone(future)) {
                    mark(future, signal);
                }
            }
        }
    }

    private static void mark(CompletableFuture<?> future, HookedCall signal) {
        // A subclass's constructor may attach the callback, before the future has its tag.
        CompletableModel.MODEL.replaceTag(future, null, new FutureTag());
        FutureTag tag = Objects.requireNonNull(CompletableModel.MODEL.tag(future));
        if (tag.site == null || tag.site.has(CallTraits.HAND_MADE)) {
            tag.state().forward(signal);
        }
    }
}

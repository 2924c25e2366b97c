package io.promisewatch.agent.kind.kotlin.runtime;

import io.promisewatch.agent.runtime.entry.FutureHooks;
import io.promisewatch.agent.runtime.state.FutureModels;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What Kotlin's rewritten jobs call. */
public final class DeferredHooks {
    private DeferredHooks() {}

    public static void handlerAdded(Object job, @Nullable Object handler) {
        if (handler != null && FutureModels.of(job) != null && !isBlind(handler)) {
            FutureHooks.listenedTo(job);
        }
    }

    /** The completion handlers of a child, and of {@code join}, get no failure. */
    private static boolean isBlind(Object handler) {
        return Stream.of("ChildHandleNode", "ChildContinuation", "ResumeOnCompletion", "SelectOnJoinCompletionHandler")
                .anyMatch(handler.getClass().getName()::endsWith);
    }
}

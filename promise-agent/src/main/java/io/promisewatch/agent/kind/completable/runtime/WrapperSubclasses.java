package io.promisewatch.agent.kind.completable.runtime;

import io.promisewatch.agent.runtime.state.FutureModels;
import java.lang.reflect.Method;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Knows the subclasses that only wrap another future. Whoever observes one of those never reaches the JDK's code for
 * it, so each of its failures would look unhandled.
 */
final class WrapperSubclasses extends ClassValue<Boolean> {
    private static final WrapperSubclasses WRAPPERS = new WrapperSubclasses();

    private WrapperSubclasses() {}

    /** Returns the stage if it is a future that can be followed, and otherwise null. */
    static @Nullable CompletableFuture<?> followable(@Nullable Object stage) {
        return stage instanceof CompletableFuture<?> future
                        && FutureModels.of(future) != null
                        && (future.getClass() == CompletableFuture.class || !WRAPPERS.get(future.getClass()))
                ? future
                : null;
    }

    /** A subclass that decorates its callbacks, or guards its blocking, overrides only one of the two. */
    @Override
    protected Boolean computeValue(Class<?> type) {
        try {
            return overrides(type, "join") && overrides(type, "handle");
        } catch (LinkageError e) {
            return true;
        }
    }

    /** Not by {@code getMethod}, which would find the bridges that some compilers repeat in every subclass. */
    private static boolean overrides(Class<?> type, String name) {
        for (Method method : type.getMethods()) {
            if (method.getName().equals(name)
                    && !method.isBridge()
                    && CompletableFuture.class.isAssignableFrom(method.getDeclaringClass())
                    && method.getDeclaringClass() != CompletableFuture.class) {
                return true;
            }
        }
        return false;
    }
}

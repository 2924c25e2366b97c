package io.promisewatch.agent.kind.kotlin.runtime;

import io.promisewatch.agent.runtime.jdk.Members;
import io.promisewatch.agent.runtime.state.FutureModels;
import io.promisewatch.agent.runtime.state.LibraryModel;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Reads the coroutine behind Kotlin's {@code async}.  */
public final class DeferredModel extends LibraryModel {
    public static final String KIND = "Deferred";

    private static final String PACKAGE = "kotlinx.coroutines.";

    private final Method state;
    private final Method isCompleted;
    private final Class<?> failed;
    private final Field cause;
    private final Method handled;

    private DeferredModel(Class<?> type) {
        super(KIND, type);
        state = Members.method(type, "getState$kotlinx_coroutines_core");
        isCompleted = Members.method(type, "isCompleted");
        try {
            failed = Class.forName(PACKAGE + "CompletedExceptionally", false, type.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new LinkageError("it has no class CompletedExceptionally", e);
        }
        cause = Members.field(failed, "cause");
        handled = Members.method(failed, "getHandled");
    }

    public static void register() {
        FutureModels.register(KIND, (PACKAGE + "DeferredCoroutine")::equals, DeferredModel::new);
    }

    @Override
    public boolean isDone(Object future) {
        return Boolean.TRUE.equals(Members.call(isCompleted, future));
    }

    /** A failure that the parent coroutine has taken on is the parent's. */
    @Override
    public @Nullable Throwable failure(Object future) {
        Object outcome = Members.call(state, future);
        return outcome != null && failed.isInstance(outcome) && !Boolean.TRUE.equals(Members.call(handled, outcome))
                ? (Throwable) Members.read(cause, outcome)
                : null;
    }
}

package io.promisewatch.agent.kind.guava.runtime;

import io.promisewatch.agent.runtime.jdk.Members;
import io.promisewatch.agent.runtime.state.FutureModels;
import io.promisewatch.agent.runtime.state.LibraryModel;
import io.promisewatch.agent.runtime.state.WrapperModel;
import java.lang.reflect.Field;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Reads Guava's {@code AbstractFuture}.  */
public final class GuavaModel extends LibraryModel {
    public static final String KIND = "ListenableFuture";

    private static final String PACKAGE = "com.google.common.util.concurrent.";

    private final Field value;
    private final Class<?> failed;
    private final Field exception;

    private GuavaModel(Class<?> type) {
        super(KIND, type);
        value = Members.field(type, "valueField", "value");
        failed = Members.nested(type, "Failure");
        exception = Members.field(failed, "exception");
    }

    public static void register() {
        FutureModels.register(KIND, (PACKAGE + "AbstractFuture")::equals, GuavaModel::new);
        FutureModels.register(
                KIND,
                (PACKAGE + "ForwardingListenableFuture$SimpleForwardingListenableFuture")::equals,
                type -> new WrapperModel(KIND, type, "delegate"));
    }

    @Override
    public boolean isDone(Object future) {
        // Until it is done, the value may be the future that it was set to follow.
        Object outcome = Members.read(value, future);
        return outcome != null && !isDelegation(outcome.getClass().getName());
    }

    private static boolean isDelegation(String className) {
        return className.startsWith(PACKAGE)
                && (className.endsWith("$DelegatingToFuture") || className.endsWith("$SetFuture"));
    }

    @Override
    public @Nullable Throwable failure(Object future) {
        Object outcome = Members.read(value, future);
        return outcome != null && failed.isInstance(outcome) ? (Throwable) Members.read(exception, outcome) : null;
    }

    @Override
    protected boolean isTask(Object future) {
        return future instanceof RunnableFuture;
    }

    /** The future of a listening executor has a task, which holds its thread while it runs. */
    @Override
    protected @Nullable Thread runner(Object future) {
        Field task = future instanceof RunnableFuture ? Members.findField(future.getClass(), "task") : null;
        return task != null
                        && Members.read(task, future) instanceof AtomicReference<?> running
                        && running.get() instanceof Thread thread
                ? thread
                : null;
    }
}

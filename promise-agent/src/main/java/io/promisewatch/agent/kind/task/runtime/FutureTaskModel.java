package io.promisewatch.agent.kind.task.runtime;

import io.promisewatch.agent.runtime.jdk.Members;
import io.promisewatch.agent.runtime.jdk.NoteField;
import io.promisewatch.agent.runtime.state.FutureModel;
import io.promisewatch.agent.runtime.state.FutureModels;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledFuture;
import org.jspecify.annotations.Nullable;

/** Reads a {@code FutureTask} by its fields, since it gets its tag while a subclass's constructor has yet to run. */
public final class FutureTaskModel extends FutureModel {
    public static final String KIND = "FutureTask";

    // The values of its state.
    private static final int COMPLETING = 1;
    private static final int EXCEPTIONAL = 3;

    private static final VarHandle STATE = Members.handle(FutureTask.class, "state", int.class);
    private static final VarHandle OUTCOME = Members.handle(FutureTask.class, "outcome", Object.class);
    private static final VarHandle RUNNER = Members.handle(FutureTask.class, "runner", Thread.class);
    private static final NoteField TAG = NoteField.inJdk(FutureTask.class);

    /** Whether a subclass looks at failures as they happen. */
    private static final ClassValue<Boolean> OVERRIDES_SET_EXCEPTION = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return type != FutureTask.class
                    && (Arrays.stream(type.getDeclaredMethods())
                                    .anyMatch(method -> method.getName().equals("setException"))
                            || get(type.getSuperclass()));
        }
    };

    private FutureTaskModel() {
        super(KIND);
    }

    /** Throws a {@link LinkageError} if the JDK lacks something that the hooks read. */
    public static void register() {
        FutureTaskModel model = new FutureTaskModel();
        FutureModels.register(KIND, FutureTask.class.getName()::equals, type -> model);
    }

    @Override
    protected NoteField tags() {
        return TAG;
    }

    @Override
    public boolean isDone(Object future) {
        return state(future) > COMPLETING;
    }

    @Override
    public @Nullable Throwable failure(Object future) {
        return state(future) == EXCEPTIONAL ? (Throwable) (Object) OUTCOME.get((FutureTask<?>) future) : null;
    }

    @Override
    protected boolean isTask(Object future) {
        return true;
    }

    @Override
    protected @Nullable String failureTakenBy(Object future) {
        return OVERRIDES_SET_EXCEPTION.get(future.getClass()) ? "setException" : null;
    }

    @Override
    protected @Nullable Thread runner(Object future) {
        return (Thread) RUNNER.getVolatile((FutureTask<?>) future);
    }

    @Override
    protected String typeName(Object future) {
        return future instanceof ScheduledFuture ? "ScheduledFuture" : KIND;
    }

    private static int state(Object future) {
        return (int) STATE.getVolatile((FutureTask<?>) future);
    }
}

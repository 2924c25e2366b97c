package io.promisewatch.agent.kind.forkjoin.runtime;

import io.promisewatch.agent.runtime.jdk.Members;
import io.promisewatch.agent.runtime.jdk.NoteField;
import io.promisewatch.agent.runtime.state.FutureModel;
import io.promisewatch.agent.runtime.state.FutureModels;
import io.promisewatch.agent.runtime.state.FutureTag;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CountedCompleter;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/** Reads a {@code ForkJoinTask} by its fields, since a mock sees even its final methods. */
public final class ForkJoinModel extends FutureModel {
    public static final String KIND = "ForkJoinTask";

    /** The bit of its status that tells a failure from a cancellation. The status is negative once it is done. */
    private static final int THROWN = 1 << 17;

    private static final VarHandle STATUS = Members.handle(ForkJoinTask.class, "status", int.class);
    private static final VarHandle COMPLETER =
            Members.handle(CountedCompleter.class, "completer", CountedCompleter.class);
    private static final VarHandle FACTORY =
            Members.handle(ForkJoinPool.class, "factory", ForkJoinPool.ForkJoinWorkerThreadFactory.class);
    private static final Class<?> FAILURE = Members.nested(ForkJoinTask.class, "Aux");
    private static final VarHandle AUX = Members.handle(ForkJoinTask.class, "aux", FAILURE);
    private static final VarHandle EXCEPTION = Members.handle(FAILURE, "ex", Throwable.class);
    private static final NoteField TAG = NoteField.inJdk(ForkJoinTask.class);
    static final ForkJoinModel MODEL = new ForkJoinModel();

    private ForkJoinModel() {
        super(KIND);
    }

    /** Throws a {@link LinkageError} if the JDK lacks something that the hooks read. */
    public static void register() {
        FutureModels.register(KIND, ForkJoinTask.class.getName()::equals, type -> MODEL);
    }

    /** Whether it is the JDK's scheduler, whose tasks are turns of virtual threads and no work of the application's. */
    static boolean runsVirtualThreads(Object pool) {
        Object factory = FACTORY.get((ForkJoinPool) pool);
        return factory != null && factory.getClass().getName().startsWith("java.lang.VirtualThread");
    }

    /** An empty tag stays, for the hook at the end of a task that is still running. */
    @Override
    protected void forget(Object future) {
        putTag(future, new FutureTag());
    }

    @Override
    protected NoteField tags() {
        return TAG;
    }

    @Override
    public boolean isDone(Object future) {
        return (int) STATUS.getVolatile((ForkJoinTask<?>) future) < 0;
    }

    @Override
    public @Nullable Throwable failure(Object future) {
        ForkJoinTask<?> task = (ForkJoinTask<?>) future;
        Object aux = ((int) STATUS.getVolatile(task) & THROWN) != 0 ? AUX.getVolatile(task) : null;
        return aux == null ? null : (Throwable) EXCEPTION.get(aux);
    }

    @Override
    protected boolean isTask(Object future) {
        return true;
    }

    @Override
    protected @Nullable String failureTakenBy(Object future) {
        return future instanceof CountedCompleter<?> part && (Object) COMPLETER.get(part) != null
                ? "its completer"
                : null;
    }
}

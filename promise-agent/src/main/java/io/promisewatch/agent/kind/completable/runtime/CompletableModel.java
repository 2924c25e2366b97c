package io.promisewatch.agent.kind.completable.runtime;

import io.promisewatch.agent.runtime.jdk.Members;
import io.promisewatch.agent.runtime.jdk.NoteField;
import io.promisewatch.agent.runtime.state.FutureModel;
import io.promisewatch.agent.runtime.state.FutureModels;
import io.promisewatch.agent.runtime.state.FutureRejection;
import io.promisewatch.agent.runtime.state.FutureTag;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reads a {@code CompletableFuture} without calling a method that a subclass could override. */
public final class CompletableModel extends FutureModel {
    public static final String KIND = "CompletableFuture";

    static final CompletableModel MODEL = new CompletableModel();

    private static final Class<?> FAILED_RESULT = nested("AltResult");
    private static final Class<?> CANCELLER = nested("Canceller");
    private static final VarHandle RESULT = Members.handle(CompletableFuture.class, "result", Object.class);
    private static final VarHandle EXCEPTION = Members.handle(FAILED_RESULT, "ex", Throwable.class);
    private static final NoteField TAG = NoteField.inJdk(CompletableFuture.class);
    private static final NoteField REJECTION = NoteField.inJdk(FAILED_RESULT);

    /** The names that reports give to libraries' subclasses. */
    private static final Map<String, String> TYPE_NAMES = new ConcurrentHashMap<>();

    private CompletableModel() {
        super(KIND);
    }

    /** Throws a {@link LinkageError} if the JDK lacks something that the hooks read. */
    public static void register() {
        CompletableWaiters.check();
        FutureModels.registerCommonest(MODEL);
    }

    /** Has reports give this name to the futures of a subclass. */
    public static void callSubclass(String className, String typeName) {
        TYPE_NAMES.put(className, typeName);
    }

    @Override
    protected NoteField tags() {
        return TAG;
    }

    /** A later step goes on from its trace. */
    @Override
    protected void endedWell(Object future) {}

    @Override
    public boolean isDone(Object future) {
        return result(future) != null;
    }

    @Override
    public @Nullable Throwable failure(Object future) {
        return exception(result(future));
    }

    @Override
    public boolean hasEndedWell(Object future) {
        Object result = result(future);
        return result != null && exception(result) == null;
    }

    @Override
    protected @Nullable List<Object> wrapped(Object future) {
        return WrapperSubclasses.followable(future) != null ? null : List.of();
    }

    @Override
    protected @Nullable FutureRejection sharedRejection(Object future) {
        return rejectionOf(result(future));
    }

    @Override
    protected List<Object> waiters(Object future, FutureTag tag) {
        return CompletableWaiters.of((CompletableFuture<?>) future, tag);
    }

    @Override
    protected String typeName(Object future) {
        return TYPE_NAMES.getOrDefault(future.getClass().getName(), KIND);
    }

    /**
     * Takes the tag of a future that has a value out of the weak map, if its chain has gone on or has ended. Leaving that
     * to the collector makes the map large and slow. A further step on the same future then begins a trace of its own.
     */
    static void forgetIfSpent(CompletableFuture<?> future, boolean read) {
        FutureTag tag = TAG instanceof NoteField.InWeakMap ? MODEL.tag(future) : null;
        if (tag != null
                && tag.isDone()
                && tag.stateIfAny() == null
                && !tag.isShared()
                && (read || tag.isDropped() || CompletableWaiters.hasDependents(future))
                && MODEL.hasEndedWell(future)) {
            MODEL.forget(future);
        }
    }

    static @Nullable Object result(Object future) {
        return RESULT.getVolatile((CompletableFuture<?>) future);
    }

    /** Returns null unless the result is a failure. */
    static @Nullable Throwable exception(@Nullable Object result) {
        return FAILED_RESULT.isInstance(result) ? (Throwable) EXCEPTION.get(result) : null;
    }

    /** Whether this is the callback with which a timeout stops its own timer. */
    static boolean isTimerCallback(@Nullable Object callback) {
        return CANCELLER.isInstance(callback);
    }

    /** Returns the record of a future's result, or null if that is no failure. */
    static @Nullable FutureRejection rejectionOf(@Nullable Object result) {
        Throwable thrown = exception(result);
        if (result == null || thrown == null) {
            return null;
        }
        Object known = REJECTION.get(result);
        return known != null ? (FutureRejection) known : share(result, new FutureRejection(thrown));
    }

    /** Returns the record of a failed result, which is the given one unless it has one already. */
    static FutureRejection share(Object result, FutureRejection ifAbsent) {
        Object known = REJECTION.replace(result, null, ifAbsent) ? null : REJECTION.get(result);
        return known != null ? (FutureRejection) known : ifAbsent;
    }

    static Class<?> nested(String name) {
        return Members.nested(CompletableFuture.class, name);
    }
}

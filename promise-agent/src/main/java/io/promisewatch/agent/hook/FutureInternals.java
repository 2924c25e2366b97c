package io.promisewatch.agent.hook;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Reads a future without calling a method that a subclass could override, and keeps the agent's notes on it. */
public final class FutureInternals {
    /** The field that the agent adds to the future and to its failed result, unless they were loaded too early. */
    public static final String NOTE_FIELD = "promisewatch$note";

    private static final Class<?> FAILED_RESULT = nested("AltResult");
    private static final Class<?> CANCELLER = nested("Canceller");
    private static final VarHandle RESULT = field(CompletableFuture.class, "result", Object.class);
    private static final VarHandle EXCEPTION = field(FAILED_RESULT, "ex", Throwable.class);
    private static final @Nullable VarHandle TAG = findField(CompletableFuture.class, NOTE_FIELD, Object.class);
    private static final @Nullable VarHandle FAILURE = findField(FAILED_RESULT, NOTE_FIELD, Object.class);

    private FutureInternals() {}

    /** Throws a {@link LinkageError} if the JDK lacks something that the hooks read. Returns whether notes are fields. */
    public static boolean check() {
        FutureWaiters.check();
        boolean fields = TAG != null && FAILURE != null;
        if (!fields) {
            WeakNotes.start();
        }
        return fields;
    }

    /** Whether a tag may refer to its future without keeping that alive. */
    static boolean isTagInFuture() {
        return TAG != null;
    }

    static @Nullable Object result(CompletableFuture<?> future) {
        return RESULT.getVolatile(future);
    }

    /** Returns null unless the result is a failure. */
    static @Nullable Throwable exception(@Nullable Object result) {
        return FAILED_RESULT.isInstance(result) ? (Throwable) EXCEPTION.get(result) : null;
    }

    /** Whether this is the callback with which a timeout stops its own timer. */
    static boolean isTimerCallback(@Nullable Object callback) {
        return CANCELLER.isInstance(callback);
    }

    static @Nullable FutureTag tag(CompletableFuture<?> future) {
        return (FutureTag) (TAG != null ? (Object) TAG.getVolatile(future) : WeakNotes.get(future));
    }

    /** A compare-and-set, and so a full fence. */
    static boolean replaceTag(CompletableFuture<?> future, @Nullable FutureTag expected, FutureTag tag) {
        return TAG != null
                ? TAG.compareAndSet(future, (Object) expected, (Object) tag)
                : WeakNotes.replace(future, expected, tag);
    }

    /** Returns the record of a failed result, which is the given one unless it has one already. */
    static FutureRejection failure(Object result, FutureRejection ifAbsent) {
        Object known = FAILURE != null
                ? (Object) FAILURE.compareAndExchange(result, (Object) null, (Object) ifAbsent)
                : WeakNotes.replace(result, null, ifAbsent) ? null : WeakNotes.get(result);
        return known != null ? (FutureRejection) known : ifAbsent;
    }

    static Class<?> nested(String name) {
        try {
            return Class.forName(CompletableFuture.class.getName() + "$" + name, false, null);
        } catch (ClassNotFoundException e) {
            throw new LinkageError("it has no class " + name, e);
        }
    }

    static VarHandle field(Class<?> owner, String name, Class<?> type) {
        return Objects.requireNonNull(findField(owner, name, type), "it has no field " + name);
    }

    private static @Nullable VarHandle findField(Class<?> owner, String name, Class<?> type) {
        try {
            return MethodHandles.lookup().findVarHandle(owner, name, type);
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }
}

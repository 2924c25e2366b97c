package io.promisewatch.agent.hook;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the application's threads, exceptions and lists without a call that it could notice. A subclass may override
 * any public method of theirs, and a mock sees even the final ones, and has the JDK's own class.
 */
public final class JdkObjects {
    private static final VarHandle THREAD_ID = Members.handle(Thread.class, "tid", long.class);
    private static final VarHandle INTERRUPTED = Members.handle(Thread.class, "interrupted", boolean.class);
    private static final VarHandle CAUSE = Members.handle(Throwable.class, "cause", Throwable.class);
    private static final VarHandle TARGET = Members.handle(InvocationTargetException.class, "target", Throwable.class);
    private static final VarHandle ELEMENTS = Members.handle(ArrayList.class, "elementData", Object[].class);
    private static final MethodHandle STACK =
            Members.special(Throwable.class, "getOurStackTrace", MethodType.methodType(StackTraceElement[].class));

    private JdkObjects() {}

    /** Has the class initialised, which fails if the JDK lacks a member. */
    public static void check() {}

    /** Whether its class is the JDK's. If that class is not public either, the application has no code in its methods. */
    public static boolean isJdks(Object object) {
        return object.getClass().getClassLoader() == null;
    }

    static long idOf(Thread thread) {
        return (long) THREAD_ID.get(thread);
    }

    /** Returns the platform threads. {@code Thread.getAllStackTraces} would ask each for its hash code. */
    static List<Thread> threads() {
        try {
            Method all =
                    Thread.class.getDeclaredMethod(Runtime.version().feature() < 19 ? "getThreads" : "getAllThreads");
            all.setAccessible(true);
            return List.of((Thread[]) all.invoke(null));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("it cannot list the threads", e);
        }
    }

    static boolean isInterrupted(Thread thread) {
        return (boolean) INTERRUPTED.getVolatile(thread);
    }

    @SuppressWarnings("ReferenceEquality") // that is how an exception says that it has no cause yet
    public static @Nullable Throwable causeOf(Throwable thrown) {
        Throwable cause = thrown instanceof InvocationTargetException wrapper
                ? (Throwable) TARGET.get(wrapper)
                : (Throwable) CAUSE.get(thrown);
        return cause == thrown ? null : cause;
    }

    static List<StackTraceElement> stackOf(Throwable thrown) {
        return Arrays.asList((StackTraceElement[]) Members.call(STACK, thrown));
    }

    /** Returns the elements of an {@code ArrayList}, perhaps followed by nulls, and none for any other object. */
    static List<@Nullable Object> elementsOf(@Nullable Object list) {
        Object[] elements = list instanceof ArrayList<?> array ? (Object[]) ELEMENTS.get(array) : null;
        return elements == null ? List.of() : Arrays.asList(elements);
    }
}

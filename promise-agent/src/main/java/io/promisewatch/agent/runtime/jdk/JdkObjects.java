package io.promisewatch.agent.runtime.jdk;

import java.lang.invoke.VarHandle;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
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
    private static final VarHandle BACKTRACE = Members.handle(Throwable.class, "backtrace", Object.class);
    private static final VarHandle DEPTH = Members.handle(Throwable.class, "depth", int.class);
    private static final boolean SINCE_19 = Runtime.version().feature() >= 19;
    private static final Method DECODE =
            Members.declared(StackTraceElement.class, "of", SINCE_19 ? Object.class : Throwable.class, int.class);

    /** JDK 17 generates a class for a method that is called so often by reflection. */
    private static final int UNTIL_GENERATED = 17;

    static {
        // Reflection initialises classes of the JDK on demand. At the end of a stack, that would break them for the
        // program too.
        Throwable sample = new Throwable();
        for (int i = 0; i < UNTIL_GENERATED; i++) {
            List<StackTraceElement> unused = stackOf(sample);
        }
    }

    private JdkObjects() {}

    /** Has the class initialised, which fails if the JDK lacks a member. */
    public static void check() {}

    /** Whether its class is the JDK's. If that class is not public either, the application has no code in its methods. */
    public static boolean isJdks(Object object) {
        return object.getClass().getClassLoader() == null;
    }

    public static long idOf(Thread thread) {
        return (long) THREAD_ID.get(thread);
    }

    /** Returns the platform threads. {@code Thread.getAllStackTraces} would ask each for its hash code. */
    public static List<Thread> threads() {
        Method all = Members.declared(Thread.class, SINCE_19 ? "getAllThreads" : "getThreads");
        return List.of((Thread[]) Objects.requireNonNull(Members.call(all, null)));
    }

    /** Returns the frames of all platform threads. {@code ThreadMXBean} would ask each for its id. */
    public static List<StackTraceElement> allFrames() {
        Method dump = Members.declared(Thread.class, "dumpThreads", Thread[].class);
        Object stacks = Members.call(dump, null, (Object) threads().toArray(new Thread[0]));
        return Arrays.stream((StackTraceElement[][]) Objects.requireNonNull(stacks))
                .filter(Objects::nonNull)
                .flatMap(Arrays::stream)
                .toList();
    }

    public static boolean isInterrupted(Thread thread) {
        return (boolean) INTERRUPTED.getVolatile(thread);
    }

    @SuppressWarnings("ReferenceEquality") // that is how an exception says that it has no cause yet
    public static @Nullable Throwable causeOf(Throwable thrown) {
        Throwable cause = thrown instanceof InvocationTargetException wrapper
                ? (Throwable) TARGET.get(wrapper)
                : (Throwable) CAUSE.get(thrown);
        return cause == thrown ? null : cause;
    }

    /** Returns where it was made. {@code getStackTrace} would leave the result in the exception, at several times its size. */
    public static List<StackTraceElement> stackOf(Throwable thrown) {
        // As the JDK does: fillInStackTrace changes both fields, and the JVM crashes on a pair that does not match.
        synchronized (thrown) {
            Object backtrace = BACKTRACE.get(thrown);
            return backtrace == null
                    ? List.of()
                    : List.of((StackTraceElement[]) Objects.requireNonNull(
                            Members.call(DECODE, null, SINCE_19 ? backtrace : thrown, (int) DEPTH.get(thrown))));
        }
    }

    /** Returns the elements of an {@code ArrayList}, perhaps followed by nulls, and none for any other object. */
    public static List<@Nullable Object> elementsOf(@Nullable Object list) {
        Object[] elements = list instanceof ArrayList<?> array ? (Object[]) ELEMENTS.get(array) : null;
        return elements == null ? List.of() : Arrays.asList(elements);
    }
}

package io.promisewatch.monitor.internal.capture;

import java.lang.StackWalker.StackFrame;
import java.util.Iterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The frame that called into the library.
 *
 * @param operation the name of the library's method that it called
 */
record Caller(StackFrame frame, String operation) {

    private static final StackWalker WALKER = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    /** Returns the nearest caller of an accepted class, or null if the running handler has none on its stack. */
    static @Nullable Caller find(Predicate<String> accepted) {
        return WALKER.walk(frames -> first(frames.iterator(), accepted));
    }

    private static @Nullable Caller first(Iterator<StackFrame> frames, Predicate<String> accepted) {
        StackFrame entry = null;
        while (frames.hasNext()) {
            StackFrame frame = frames.next();
            Class<?> type = frame.getDeclaringClass();
            if (OwnCode.isRunLoop(type.getName())) {
                return null;
            }
            if (type == ClassValue.class || OwnCode.contains(type)) {
                entry = frame;
            } else if (entry != null && accepted.test(type.getName())) {
                return new Caller(frame, entry.getMethodName());
            }
        }
        return null;
    }

    StackTraceElement element() {
        return new StackTraceElement(
                frame.getClassName(), frame.getMethodName(), frame.getFileName(), frame.getLineNumber());
    }
}

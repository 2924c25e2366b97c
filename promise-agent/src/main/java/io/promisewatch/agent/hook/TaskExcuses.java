package io.promisewatch.agent.hook;

import java.io.InterruptedIOException;
import org.jspecify.annotations.Nullable;

/** The failures of tasks that are no alarm, whatever becomes of their futures. */
public final class TaskExcuses {
    public static final String INTERRUPT = "an interrupt";

    private static final int MAX_CAUSES = 8;
    private static final String SPRINGS_SCHEDULER =
            "org.springframework.scheduling.support.DelegatingErrorHandlingRunnable";

    private TaskExcuses() {}

    /** Returns the reason, or null. It must be called on the thread that ran the task, if that is still possible. */
    public static @Nullable String of(Throwable failure) {
        return isInterruption(failure) ? INTERRUPT : isLoggedBySpring(failure) ? "Spring's error handler" : null;
    }

    /** That is how {@code shutdownNow} ends a task. */
    public static boolean isInterruption(Throwable failure) {
        Throwable cause = failure;
        for (int i = 0; cause != null && i < MAX_CAUSES; i++, cause = JdkObjects.causeOf(cause)) {
            // Not a subclass of InterruptedIOException, which is a timeout.
            if (cause instanceof InterruptedException
                    || cause instanceof java.nio.channels.ClosedByInterruptException
                    || cause.getClass() == InterruptedIOException.class) {
                return true;
            }
        }
        return JdkObjects.isInterrupted(Thread.currentThread());
    }

    /** Spring's scheduler logs what a task throws, and then throws it on. */
    private static boolean isLoggedBySpring(Throwable failure) {
        for (StackTraceElement frame : JdkObjects.stackOf(failure)) {
            if (frame.getClassName().equals(SPRINGS_SCHEDULER)) {
                return true;
            }
        }
        return false;
    }
}

package io.promisewatch.flow;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.internal.FlowSupport;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Interrupts a thread while it runs one task, and never the next task that a pool gives it. */
final class Interruption {
    private static final int MAX_CAUSES = 16;

    @GuardedBy("this")
    private @Nullable Thread thread = Thread.currentThread();

    @GuardedBy("this")
    private boolean fired;

    private Interruption() {}

    @SuppressWarnings("try")
    static <T extends @Nullable Object> T call(CancellationToken token, FlowSupport support, Callable<? extends T> task)
            throws Exception {
        token.throwIfCancelled();
        Interruption interruption = new Interruption();
        try (CancellationToken.Registration listening = token.listen(interruption::fire)) {
            return task.call();
        } catch (Exception thrown) {
            if (!token.isCancelled()) {
                throw thrown;
            }
            if (!tellsOfInterrupt(thrown)) {
                support.discard(thrown);
            }
            throw CancellationToken.cancellation();
        } finally {
            interruption.end();
        }
    }

    private static boolean tellsOfInterrupt(Throwable thrown) {
        Throwable cause = thrown;
        for (int i = 0; cause != null && i < MAX_CAUSES; i++, cause = cause.getCause()) {
            if (cause instanceof InterruptedException
                    || (cause instanceof InterruptedIOException && !(cause instanceof SocketTimeoutException))
                    || cause instanceof ClosedByInterruptException) {
                return true;
            }
        }
        return false;
    }

    private synchronized void fire() {
        if (thread != null) {
            fired = true;
            thread.interrupt();
        }
    }

    private synchronized void end() {
        thread = null;
        if (fired) {
            Thread.interrupted();
        }
    }
}

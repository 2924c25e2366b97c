package io.promisewatch;

import io.promisewatch.internal.schedule.ThreadState;
import io.promisewatch.internal.schedule.Turn;
import io.promisewatch.internal.schedule.WatchedThread;
import io.promisewatch.monitor.internal.capture.TraceStep;
import java.lang.reflect.Method;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** Runs work away from the scheduler. */
final class AsyncWork {
    private static final @Nullable ThreadFactory VIRTUAL_THREADS = findVirtualThreads();

    /** Returns an outcome, or a promise to adopt. */
    @FunctionalInterface
    interface Work {
        Object run() throws Throwable;
    }

    private AsyncWork() {}

    /** Returns an executor with a virtual thread for each task, or null if the JDK has none. */
    static @Nullable Executor virtualThreads() {
        ThreadFactory factory = VIRTUAL_THREADS;
        return factory == null ? null : task -> factory.newThread(task).start();
    }

    /** Returns a promise for the work's result. If the executor refuses, that is the promise's failure. */
    @SuppressWarnings("try")
    static <T extends @Nullable Object> SourceNode<T> run(
            Executor executor,
            EngineScope scope,
            TraceStep traceStep,
            ContextPropagator.@Nullable Captured context,
            Work work) {
        SourceNode<T> source = SourceNode.open(scope, traceStep, context);
        Runnable task = () -> {
            traceStep.started();
            ThreadState threadState = ThreadState.get();
            Object result;
            try (ThreadState.Binding bound = threadState.bind(source, null);
                    AutoCloseable restored = context == null ? null : context.restore()) {
                result = work.run();
            } catch (Throwable thrown) {
                result = source.failure(thrown, true, context);
            }
            if (scope.engine.goesOnWithHandlers(executor)) {
                completeAndGoOn(source, result, threadState);
            } else {
                source.complete(result);
            }
        };
        try {
            executor.execute(task);
        } catch (Throwable refusal) {
            source.fail(refusal, false);
        }
        return source;
    }

    /** Saves the hand-off to the pool. The task has returned, so none of the application's code is on the stack. */
    @SuppressWarnings("ThreadPriorityCheck") // the yield is only a hint, on which nothing depends
    private static void completeAndGoOn(SourceNode<?> source, Object result, ThreadState threadState) {
        if (threadState.isWorker() && source.lastWaiter() == null) {
            // Waking this thread has often taken the core from the caller, just before that attaches its handlers.
            Thread.yield();
        }
        // First, so that a monitor which closes as soon as the promise has settled knows of the handlers.
        WatchedThread watched = WatchedThread.borrow(threadState, source.scope.intake);
        try {
            Turn turn = new Turn(source.scope.dispatcher);
            source.complete(result, turn);
            turn.run();
        } finally {
            watched.ended();
        }
    }

    private static @Nullable ThreadFactory findVirtualThreads() {
        try {
            Class<?> type = Class.forName("java.lang.Thread$Builder");
            Method inherit = type.getMethod("inheritInheritableThreadLocals", boolean.class);
            Object builder = inherit.invoke(Thread.class.getMethod("ofVirtual").invoke(null), false);
            type.getMethod("name", String.class, long.class).invoke(builder, "promisewatch-async-", 1L);
            return (ThreadFactory) type.getMethod("factory").invoke(builder);
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }
}

package io.promisewatch;

import io.promisewatch.monitor.capture.Hop;
import java.lang.reflect.Method;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** Runs work away from the scheduler. */
final class Offload {
    private static final @Nullable ThreadFactory VIRTUAL_THREADS = findVirtualThreads();

    /** Returns an outcome, or a promise to adopt. */
    @FunctionalInterface
    interface Work {
        Object run() throws Throwable;
    }

    private Offload() {}

    /** Returns an executor with a virtual thread for each task, or null if the JDK has none. */
    static @Nullable Executor virtualThreads() {
        ThreadFactory factory = VIRTUAL_THREADS;
        return factory == null ? null : task -> factory.newThread(task).start();
    }

    /** Returns a promise for the work's result. If the executor refuses, that is the promise's failure. */
    @SuppressWarnings("try")
    static <T extends @Nullable Object> Source<T> run(
            Executor executor, Scope scope, Hop hop, ContextPropagator.@Nullable Captured context, Work work) {
        Source<T> source = Source.open(scope, hop, context);
        Runnable task = () -> {
            hop.started();
            Object result;
            try (Engine.Registration bound = Slot.get().bind(source);
                    AutoCloseable restored = context == null ? null : context.restore()) {
                result = work.run();
            } catch (Throwable thrown) {
                source.fail(thrown, true);
                return;
            }
            source.complete(result);
        };
        try {
            executor.execute(task);
        } catch (Throwable refusal) {
            source.fail(refusal, false);
        }
        return source;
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

package io.promisewatch.flow;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.Promise;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.function.ThrowingRunnable;
import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.FlowSupport.Gate;
import io.promisewatch.internal.bridge.FlowCalls;
import io.promisewatch.monitor.internal.config.Durations;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Tells work that its owner has {@link CancellationSource#cancel cancelled} it.
 *
 * <p>One rule holds wherever a token is taken: a wait ends at once, work that has begun is waited for, and nothing new
 * begins. The promise is then rejected with a {@link CancellationException}, which runs the {@code ensure} steps behind
 * it and raises no alarm. A token stops only what it was given to, never a promise that others may be waiting for.
 *
 * <p>A token remembers an operation only while that runs, so one may serve a whole application.
 */
public final class CancellationToken {
    private static final CancellationToken NEVER = new CancellationToken();

    @GuardedBy("itself")
    private final Set<Runnable> listeners = new LinkedHashSet<>();

    private volatile boolean cancelled;

    /** Undoes {@link #onCancel}. */
    @FunctionalInterface
    public interface Registration extends AutoCloseable {
        /** Lets go of the clean-up. It does nothing if the token has been cancelled. */
        @Override
        void close();
    }

    CancellationToken() {}

    /** Returns a token that nobody can cancel. */
    public static CancellationToken never() {
        return NEVER;
    }

    /** Whether it has been cancelled. */
    public boolean isCancelled() {
        return cancelled;
    }

    /**
     * Lets long work stop at a point of its own choosing.
     *
     * @throws CancellationException if it has been cancelled
     */
    public void throwIfCancelled() {
        if (cancelled) {
            throw cancellation();
        }
    }

    /**
     * Runs a clean-up, as a handler, when the token is cancelled or if it has been. What that throws is reported as
     * unhandled. The token holds the clean-up until then, or until the result is closed.
     */
    public Registration onCancel(ThrowingRunnable cleanUp) {
        FlowSupport support = FlowCalls.of("onCancel", requireNonNull(cleanUp, "cleanUp is null"));
        Gate gate = support.gate();
        support.flatMap(gate.stage(), unused -> {
            cleanUp.run();
            return Promise.resolve(true);
        });
        return listen(gate::open);
    }

    /**
     * Returns a handler for {@code then} or {@code flatMap} that stops the chain if the token has been cancelled by the
     * time its turn comes, and otherwise calls this one.
     */
    public <T extends @Nullable Object, R extends @Nullable Object> ThrowingFunction<T, R> step(
            ThrowingFunction<? super T, ? extends R> handler) {
        return new CheckedStep<>(this, requireNonNull(handler, "handler is null"));
    }

    /**
     * Returns a promise with the stage's outcome, unless the token is cancelled first. The stage and its other consumers
     * are left alone; should it fail later, the failure is listed as discarded.
     */
    @SuppressWarnings("unchecked") // the gate only ever fails
    public <T extends @Nullable Object> Promise<T> watch(CompletionStage<T> stage) {
        Promise<T> promise = Promise.when(stage);
        if (this == NEVER) {
            return promise;
        }
        FlowSupport support = FlowCalls.behind(promise, "watch");
        Gate gate = support.gate();
        Registration listening = listen(() -> gate.fail(cancellation()));
        CompletionStage<T> first = support.race((CompletionStage<T>) gate.stage(), promise);
        return Promise.when(support.always(first, listening::close));
    }

    /** Returns a promise that is fulfilled after a pause. Cancelling rejects it and lets go of its timer. */
    public Promise<@Nullable Void> delay(Duration duration) {
        long nanos = Durations.nanos(duration, "duration");
        return Promise.when(delay(FlowCalls.walked("delay"), nanos));
    }

    /**
     * Like {@link Promise#async}, but cancelling interrupts the task's thread. The promise settles when the task has
     * ended: with its value if it returns all the same, and as cancelled if it throws. What it throws then is listed as
     * discarded, unless that only tells of the interrupt.
     */
    public <T extends @Nullable Object> Promise<T> async(Callable<? extends T> task) {
        FlowSupport support = FlowCalls.of("async", requireNonNull(task, "task is null"));
        return Promise.when(support.<T>async(true, () -> Promise.resolve(Interruption.call(this, support, task))));
    }

    CompletionStage<@Nullable Void> delay(FlowSupport support, long nanos) {
        Gate timer = support.timer(nanos);
        return support.always(timer.stage(), listen(() -> timer.fail(cancellation()))::close);
    }

    /** Runs the listener, which must not throw, on the thread that cancels; at once if that has happened. */
    Registration listen(Runnable listener) {
        if (this == NEVER) {
            return () -> {};
        }
        synchronized (listeners) {
            if (!cancelled) {
                listeners.add(listener);
                return () -> forget(listener);
            }
        }
        listener.run();
        return () -> {};
    }

    private void forget(Runnable listener) {
        synchronized (listeners) {
            listeners.remove(listener);
        }
    }

    boolean cancel() {
        List<Runnable> waiting;
        synchronized (listeners) {
            if (cancelled) {
                return false;
            }
            cancelled = true;
            waiting = List.copyOf(listeners);
            listeners.clear();
        }
        waiting.forEach(Runnable::run);
        return true;
    }

    static CancellationException cancellation() {
        return new CancellationException("the token was cancelled");
    }

    /** A class rather than a lambda, because traces leave out the steps whose handlers are the library's lambdas. */
    private record CheckedStep<T extends @Nullable Object, R extends @Nullable Object>(
            CancellationToken token, ThrowingFunction<? super T, ? extends R> handler)
            implements ThrowingFunction<T, R> {
        @Override
        public R apply(T value) throws Throwable {
            token.throwIfCancelled();
            return handler.apply(value);
        }
    }
}

package io.promisewatch;

import io.promisewatch.internal.schedule.Parking;
import io.promisewatch.internal.schedule.ThreadState;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.FutureAgent;
import java.lang.ref.WeakReference;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** What {@code toCompletableFuture} returns. A handler that joins it steps aside as for {@code await}, or it would hang. */
final class PromiseFuture<T extends @Nullable Object> extends CompletableFuture<T> implements FutureAgent.FromPromise {
    private final @Nullable TraceStep traceStep;

    /** Weak, or a future would keep a promise from being collected, and so from being reported as lost. */
    private volatile @Nullable WeakReference<FutureHook> hook;

    private PromiseFuture(@Nullable TraceStep traceStep) {
        this.traceStep = traceStep;
    }

    static <T extends @Nullable Object> CompletableFuture<T> of(Node<T> node) {
        PromiseFuture<T> future = new PromiseFuture<>(node.traceStep);
        Object outcome = node.outcome();
        if (outcome != null) {
            future.take(outcome);
        } else {
            StepNode.Body body = (step, input) -> {
                future.take(input);
                return Outcomes.NULL;
            };
            FutureHook hook = new FutureHook(
                    node,
                    StepNode.of(
                            node.scope,
                            node.traceStep,
                            node.scope.capture(),
                            StepNode.OUTCOMES | StepNode.TERMINAL,
                            body));
            future.hook = new WeakReference<>(hook);
            node.attach(hook);
        }
        return future;
    }

    private void take(Object outcome) {
        if (!(outcome instanceof RejectedOutcome failed)) {
            complete(Outcomes.<T>value(outcome));
        } else if (isDone()) {
            // Its holder has cancelled or completed it, and will not see this.
            failed.rejection.discarded("toCompletableFuture");
        } else {
            failed.rejection.handled();
            completeExceptionally(failed.asJdkShowsIt());
        }
    }

    @Override
    public boolean complete(T value) {
        return unhookIf(super.complete(value));
    }

    @Override
    public boolean completeExceptionally(Throwable reason) {
        return unhookIf(super.completeExceptionally(reason));
    }

    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
        return unhookIf(super.cancel(mayInterruptIfRunning));
    }

    private boolean unhookIf(boolean completed) {
        WeakReference<FutureHook> reference = hook;
        FutureHook waiting = completed && reference != null ? reference.get() : null;
        if (waiting != null) {
            waiting.unhook();
        }
        return completed;
    }

    @Override
    public @Nullable TraceStep promiseTraceStep() {
        return traceStep;
    }

    @Override
    public <U extends @Nullable Object> CompletableFuture<U> newIncompleteFuture() {
        return new PromiseFuture<>(null);
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        waitInHandler(Parking.FOR_EVER);
        return super.get();
    }

    @Override
    public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        long nanos = Math.max(0, Math.min(unit.toNanos(timeout), Long.MAX_VALUE / 4));
        return super.get(waitInHandler(nanos) ? 0 : timeout, unit);
    }

    @Override
    public T join() {
        boolean interrupted = false;
        while (true) {
            try {
                waitInHandler(Parking.FOR_EVER);
                break;
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return super.join();
    }

    /** Returns whether it has waited. */
    private boolean waitInHandler(long nanos) throws InterruptedException {
        if (isDone() || !ThreadState.get().holdsUpOthers()) {
            return false;
        }
        Thread thread = Thread.currentThread();
        var unused = handle((value, thrown) -> {
            LockSupport.unpark(thread);
            return true;
        });
        Parking.until(this::isDone, nanos);
        return true;
    }
}

package io.promisewatch;

import io.promisewatch.internal.schedule.Turn;
import io.promisewatch.monitor.internal.capture.TraceStep;
import org.jspecify.annotations.Nullable;

/** A race between a promise and a timer. Whichever loses is let go of at once. */
final class TimeoutCombinator<T extends @Nullable Object> extends CombinatorNode<T> implements EngineTimerTask {
    private final long nanos;
    private final @Nullable Throwable reason;
    private EngineClock.@Nullable Timer timer;

    private TimeoutCombinator(Node<T> parent, TraceStep traceStep, long nanos, @Nullable Throwable reason) {
        super("timeout", parent.scope.ofNextStep(), traceStep, new Node<?>[] {parent});
        this.nanos = nanos;
        this.reason = reason;
    }

    static <T extends @Nullable Object> Node<T> attach(Node<T> parent, long nanos, @Nullable Throwable reason) {
        Object outcome = parent.outcome();
        if (outcome != null && !(outcome instanceof RejectedOutcome)) {
            return parent;
        }
        TraceStep traceStep = parent.scope.tracer.nextDroppable(parent.traceStep, "timeout");
        if (outcome != null) {
            // A step of its own, since it may be the chain's last.
            return new RelayNode<T>(parent.scope.ofNextStep(), traceStep, null).attachedTo(parent);
        }
        TimeoutCombinator<T> timeout = new TimeoutCombinator<>(parent, traceStep, nanos, reason);
        // Before the hook is attached, which publishes the timer to whoever will cancel it.
        timeout.timer = parent.scope.engine.schedule(nanos, timeout);
        if (timeout.timer == null) {
            timeout.abort();
        }
        return timeout.start();
    }

    @Override
    void arrived(int index, Object outcome, @Nullable Turn turn, int depth) {
        if (timer != null) {
            timer.cancel();
        }
        finishWith(outcome, turn, depth);
    }

    @Override
    public void run() {
        fail(reason != null ? reason : LibraryExceptions.timeout(nanos), null, 0);
    }

    @Override
    public Engine engine() {
        return scope.engine;
    }

    @Override
    public void abort() {
        fail(LibraryExceptions.engineClosed(), null, 0);
    }
}

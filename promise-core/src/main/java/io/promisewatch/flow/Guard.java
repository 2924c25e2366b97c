package io.promisewatch.flow;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.Promise;
import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.FlowSupport.Gate;
import io.promisewatch.internal.FlowSupport.SlotWatch;
import io.promisewatch.internal.bridge.FlowCalls;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Lets only so many tasks be in flight. The others wait, first come first served, and hold no thread. One guard may
 * cover any number of functions and threads.
 *
 * <p>A task holds its slot until it has thrown or its stage has settled, and gives it up before the caller's promise
 * settles. A long wait for a slot is no alarm; a task that keeps one for too long is stuck. A guard is not re-entrant:
 * if every task that has a slot waits for one that has none, in this guard or by way of others, the guard is reported
 * as stuck.
 */
public final class Guard {
    private static final int DEFAULT_MAX_WAITING = 100_000;

    private final int limit;
    private final int maxWaiting;
    private final Object lock = new Object();

    /** Empty while a slot is free. */
    @GuardedBy("lock")
    private final Set<Gate> waiting = new LinkedHashSet<>();

    @GuardedBy("lock")
    private int running;

    /** There is one while tasks wait. */
    @GuardedBy("lock")
    private @Nullable SlotWatch watch;

    private final FlowSupport.Slots slots = new FlowSupport.Slots() {
        @Override
        public int count() {
            return limit;
        }

        @Override
        public List<Gate> waiting() {
            synchronized (lock) {
                return List.copyOf(waiting);
            }
        }
    };

    private Guard(int limit, int maxWaiting) {
        this.limit = limit;
        this.maxWaiting = maxWaiting;
    }

    /** Returns a guard with this many slots, one or more, for which up to 100,000 tasks may wait. */
    public static Guard of(int limit) {
        return of(limit, DEFAULT_MAX_WAITING);
    }

    /**
     * Returns a guard with this many slots, one or more. A call that finds {@code maxWaiting} tasks waiting is rejected
     * with a {@link RejectedExecutionException}.
     */
    public static Guard of(int limit, int maxWaiting) {
        if (limit < 1) {
            throw new IllegalArgumentException("limit is less than 1: " + limit);
        }
        if (maxWaiting < 0) {
            throw new IllegalArgumentException("maxWaiting is negative: " + maxWaiting);
        }
        return new Guard(limit, maxWaiting);
    }

    /** Runs the task, as a handler, when it has a slot. Returns a promise for what it returns or throws. */
    public <T extends @Nullable Object> Promise<T> call(Callable<? extends T> task) {
        return call(CancellationToken.never(), task);
    }

    /** Like {@link #call(Callable)}, but a task that has not begun leaves the queue when the token is cancelled. */
    public <T extends @Nullable Object> Promise<T> call(CancellationToken token, Callable<? extends T> task) {
        Callable<CompletionStage<T>> staged = Stages.ofTask(task, "Guard.call", "flatCall");
        return submit(FlowCalls.of("call", task), token, staged);
    }

    /** Like {@link #call(Callable)}, for a task that returns a stage. */
    public <T extends @Nullable Object> Promise<T> flatCall(Callable<? extends CompletionStage<? extends T>> task) {
        return flatCall(CancellationToken.never(), task);
    }

    /** Like {@link #call(CancellationToken, Callable)}, for a task that returns a stage. */
    public <T extends @Nullable Object> Promise<T> flatCall(
            CancellationToken token, Callable<? extends CompletionStage<? extends T>> task) {
        return submit(FlowCalls.of("flatCall", requireNonNull(task, "task is null")), token, task);
    }

    /** Returns how many tasks hold a slot. */
    public int running() {
        synchronized (lock) {
            return running;
        }
    }

    /** Returns how many tasks wait for one. */
    public int waiting() {
        synchronized (lock) {
            return waiting.size();
        }
    }

    private <T extends @Nullable Object> Promise<T> submit(
            FlowSupport support, CancellationToken token, Callable<? extends CompletionStage<? extends T>> task) {
        if (requireNonNull(token, "token is null").isCancelled()) {
            return Promise.when(support.reject(CancellationToken.cancellation()));
        }
        return new Call(support, token).run(task);
    }

    /** Passes a slot to the task that has waited longest. */
    private void release() {
        Gate next;
        SlotWatch watching;
        synchronized (lock) {
            if (waiting.isEmpty()) {
                running--;
                return;
            }
            next = waiting.iterator().next();
            waiting.remove(next);
            watching = requireNonNull(watch);
        }
        watching.released();
        unwatchIfEmpty();
        next.open();
    }

    private void unwatchIfEmpty() {
        SlotWatch over;
        synchronized (lock) {
            over = waiting.isEmpty() ? watch : null;
            watch = waiting.isEmpty() ? null : watch;
        }
        if (over != null) {
            over.close();
        }
    }

    /** One call's way through the guard. */
    private final class Call {
        private final FlowSupport support;
        private final CancellationToken token;
        private final Gate gate;

        // Written before the gate settles, and read after.
        private boolean turnedAway;

        Call(FlowSupport support, CancellationToken token) {
            this.support = support;
            this.token = token;
            this.gate = support.gate();
        }

        <T extends @Nullable Object> Promise<T> run(Callable<? extends CompletionStage<? extends T>> task) {
            // Attached before the gate is in the queue, so that tasks begin in the order in which their gates open.
            CompletionStage<T> ran = support.flatMap(gate.stage(), unused -> {
                token.throwIfCancelled();
                return task.call();
            });
            CompletionStage<T> held = support.holding(ran, slots, gate);
            enter();
            CancellationToken.Registration listening = token.listen(this::leave);
            return Promise.when(support.always(held, () -> {
                listening.close();
                if (!turnedAway) {
                    release();
                }
            }));
        }

        private void enter() {
            boolean admitted;
            boolean queued;
            SlotWatch fresh = null;
            synchronized (lock) {
                admitted = running < limit;
                queued = !admitted && waiting.size() < maxWaiting;
                if (admitted) {
                    running++;
                } else if (queued) {
                    waiting.add(gate);
                    if (watch == null) {
                        fresh = support.watch(slots);
                        watch = fresh;
                    }
                }
            }
            if (admitted) {
                gate.open();
            } else if (!queued) {
                turnAway(new RejectedExecutionException(
                        "the guard is full: " + limit + " running and " + maxWaiting + " waiting"));
            } else if (fresh != null) {
                fresh.start();
            }
        }

        private void leave() {
            synchronized (lock) {
                if (!waiting.remove(gate)) {
                    return;
                }
            }
            unwatchIfEmpty();
            turnAway(CancellationToken.cancellation());
        }

        private void turnAway(Throwable reason) {
            turnedAway = true;
            gate.fail(reason);
        }
    }
}

package io.promisewatch.flow;

import static java.util.Objects.requireNonNull;

import io.promisewatch.Promise;
import io.promisewatch.function.ThrowingBiFunction;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.function.ThrowingPredicate;
import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.bridge.FlowCalls;
import io.promisewatch.monitor.internal.config.Durations;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Repeats a task, with pauses, until its result meets a condition.
 *
 * <pre>{@code
 * Promise<Job> done = Poll.flatCall(() -> jobs.find(id)).every(Duration.ofSeconds(2)).until(Job::isDone);
 * }</pre>
 *
 * <p>A pause begins when the condition has answered, so attempts never overlap. A poll is never stuck, however long it
 * runs, though a stage that its task returns can be. A {@code timeout} behind a poll does not stop it; a token does.
 * This class is an immutable description; nothing runs before {@link #until}.
 *
 * @param <T> the type of the task's result
 */
public final class Poll<T extends @Nullable Object> {
    private static final Duration DEFAULT_INTERVAL = Duration.ofSeconds(1);

    private final Callable<? extends CompletionStage<? extends T>> task;
    private final ThrowingBiFunction<Integer, ? super T, Duration> interval;
    private final long firstDelay;
    private final CancellationToken token;

    private Poll(
            Callable<? extends CompletionStage<? extends T>> task,
            ThrowingBiFunction<Integer, ? super T, Duration> interval,
            long firstDelay,
            CancellationToken token) {
        this.task = task;
        this.interval = interval;
        this.firstDelay = firstDelay;
        this.token = token;
    }

    /** Describes a poll that begins at once and pauses for a second. The task runs as a handler and should not block. */
    public static <T extends @Nullable Object> Poll<T> call(Callable<? extends T> task) {
        return flatCall(Stages.<T>ofTask(task, "Poll.call", "flatCall"));
    }

    /** Like {@link #call}, for a task that returns a stage. */
    public static <T extends @Nullable Object> Poll<T> flatCall(Callable<? extends CompletionStage<? extends T>> task) {
        requireNonNull(task, "task is null");
        return new Poll<T>(task, (attempts, last) -> DEFAULT_INTERVAL, 0, CancellationToken.never());
    }

    /** Sets the pause between attempts. */
    public Poll<T> every(Duration interval) {
        Durations.nanos(interval, "interval");
        return every((attempts, last) -> interval);
    }

    /** Computes each pause from the number of attempts so far, which is one at first, and the last result. */
    public Poll<T> every(ThrowingBiFunction<Integer, ? super T, Duration> interval) {
        return new Poll<>(task, requireNonNull(interval, "interval is null"), firstDelay, token);
    }

    /** Sets a pause before the first attempt. */
    public Poll<T> after(Duration firstDelay) {
        return new Poll<>(task, interval, Durations.nanos(firstDelay, "firstDelay"), token);
    }

    /** Stops the poll when the token is cancelled: at once in a pause, and otherwise when the attempt has ended. */
    public Poll<T> cancelledBy(CancellationToken token) {
        return new Poll<>(task, interval, firstDelay, requireNonNull(token, "token is null"));
    }

    /**
     * Runs the poll. The promise has the first result that meets the condition, or the first failure of the task, the
     * condition or the interval. Every other result that is not null is a {@link Promise#progress progress} update.
     */
    public Promise<T> until(ThrowingPredicate<? super T> condition) {
        ThrowingFunction<T, CompletionStage<Boolean>> staged = Stages.ofCondition(condition);
        return new Run(FlowCalls.of("until", condition), staged).start();
    }

    /** Like {@link #until}, for a condition that returns a stage. */
    public Promise<T> flatUntil(ThrowingFunction<? super T, ? extends CompletionStage<Boolean>> condition) {
        return new Run(FlowCalls.of("flatUntil", requireNonNull(condition, "condition is null")), condition).start();
    }

    private final class Run {
        private final FlowSupport support;
        private final ThrowingFunction<? super T, ? extends CompletionStage<Boolean>> condition;

        /** Keeps the first attempt back until there is a result to send progress from. */
        private final FlowSupport.Gate ready;

        private final CompletionStage<T> result;
        private int attempts;

        Run(FlowSupport support, ThrowingFunction<? super T, ? extends CompletionStage<Boolean>> condition) {
            this.support = support;
            this.condition = condition;
            this.ready = support.gate();
            this.result = firstDelay == 0
                    ? attemptAfter(ready.stage())
                    : attemptAfter(support.flatMap(token.delay(support, firstDelay), unused -> ready.stage()));
        }

        Promise<T> start() {
            // As a handler, so that a caller which is one can still attach its progress handlers in time.
            support.always(Promise.resolve(), ready::open);
            return Promise.when(result);
        }

        private CompletionStage<T> attemptAfter(CompletionStage<?> pause) {
            return support.flatMap(pause, unused -> {
                token.throwIfCancelled();
                attempts += attempts < Integer.MAX_VALUE ? 1 : 0;
                return support.flatMap(task.call(), this::judge);
            });
        }

        private CompletionStage<T> judge(T value) throws Throwable {
            return support.flatMap(condition.apply(value), met -> {
                if (Stages.holds(met)) {
                    return Promise.resolve(value);
                }
                if (value != null) {
                    support.progress(result, value);
                }
                long pause = Durations.nanos(interval.apply(attempts, value), "the computed interval");
                return attemptAfter(token.delay(support, pause));
            });
        }
    }
}

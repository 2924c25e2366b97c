package io.promisewatch.flow;

import static java.util.Objects.requireNonNull;

import io.promisewatch.Promise;
import io.promisewatch.function.ThrowingPredicate;
import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.bridge.FlowCalls;
import io.promisewatch.monitor.internal.config.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Repeats a task that fails, with growing pauses.
 *
 * <pre>{@code
 * Retry retry = Retry.attempts(5).backoff(Duration.ofMillis(200), Duration.ofSeconds(5)).when(IOException.class);
 * Promise<Page> page = retry.flatCall(() -> http.get(url));
 * }</pre>
 *
 * <p>The promise has the first value, or else the last failure. That has the earlier failures as {@link
 * Throwable#getSuppressed suppressed} exceptions: the first, and up to 15 of the latest. A failure that is retried counts
 * as handled. This class is an immutable description, which any number of calls and threads may share.
 */
public final class Retry {
    private static final int MAX_KEPT = 16;

    private final int attempts;
    private final Pauses pauses;
    private final ThrowingPredicate<? super Throwable> condition;
    private final CancellationToken token;

    private record Pauses(long first, long longest, double factor, double jitter) {
        long nanosAfter(int attempt) {
            double full = first == 0 ? 0 : Math.min((double) longest, first * Math.pow(factor, attempt - 1));
            return (long) (full * (1 - jitter * ThreadLocalRandom.current().nextDouble()));
        }
    }

    private Retry(
            int attempts, Pauses pauses, ThrowingPredicate<? super Throwable> condition, CancellationToken token) {
        this.attempts = attempts;
        this.pauses = pauses;
        this.condition = condition;
        this.token = token;
    }

    /**
     * Describes up to so many attempts, one or more, the first included. The pauses begin at 100 ms and double up to 10
     * seconds, without jitter. Any {@code Exception} is retried, except an {@code InterruptedException}.
     */
    public static Retry attempts(int limit) {
        if (limit < 1) {
            throw new IllegalArgumentException("limit is less than 1: " + limit);
        }
        return new Retry(
                limit,
                new Pauses(
                        Duration.ofMillis(100).toNanos(), Duration.ofSeconds(10).toNanos(), 2, 0),
                failure -> failure instanceof Exception && !(failure instanceof InterruptedException),
                CancellationToken.never());
    }

    /** Sets the first pause, and doubles each later one up to the longest. Give the same twice for a fixed pause. */
    public Retry backoff(Duration first, Duration longest) {
        return backoff(first, longest, 2);
    }

    /** Like {@link #backoff(Duration, Duration)}, with a factor of one or more in place of two. */
    public Retry backoff(Duration first, Duration longest, double factor) {
        long firstNanos = Durations.nanos(first, "first");
        long longestNanos = Durations.nanos(longest, "longest");
        if (longestNanos < firstNanos) {
            throw new IllegalArgumentException("longest is shorter than first: " + longest + " and " + first);
        }
        if (!Double.isFinite(factor) || factor < 1) {
            throw new IllegalArgumentException("factor is not a number of 1 or more: " + factor);
        }
        return new Retry(attempts, new Pauses(firstNanos, longestNanos, factor, pauses.jitter), condition, token);
    }

    /**
     * Shortens each pause by a random part of it, up to this fraction from 0 to 1, so that callers which failed together
     * do not all try again together.
     */
    public Retry jitter(double fraction) {
        if (Double.isNaN(fraction) || fraction < 0 || fraction > 1) {
            throw new IllegalArgumentException("fraction is not from 0 to 1: " + fraction);
        }
        return new Retry(attempts, new Pauses(pauses.first, pauses.longest, pauses.factor, fraction), condition, token);
    }

    /** Retries only the failures that match, in place of any earlier condition. A cancellation is never retried. */
    public Retry when(ThrowingPredicate<? super Throwable> condition) {
        return new Retry(attempts, pauses, requireNonNull(condition, "condition is null"), token);
    }

    /** Like {@link #when(ThrowingPredicate)}, for the failures of this type. */
    public Retry when(Class<? extends Throwable> type) {
        return when(requireNonNull(type, "type is null")::isInstance);
    }

    /** Stops trying when the token is cancelled: at once in a pause, and otherwise when the attempt has ended. */
    public Retry cancelledBy(CancellationToken token) {
        return new Retry(attempts, pauses, condition, requireNonNull(token, "token is null"));
    }

    /** Runs the task, as a handler, until it returns. For blocking work use {@code flatCall(() -> Promise.async(...))}. */
    public <T extends @Nullable Object> Promise<T> call(Callable<? extends T> task) {
        Callable<CompletionStage<T>> staged = Stages.ofTask(task, "Retry.call", "flatCall");
        return new Run<T>(FlowCalls.of("call", task), staged).start();
    }

    /** Like {@link #call}, for a task that returns a stage. The attempt has failed if the task throws or its stage fails. */
    public <T extends @Nullable Object> Promise<T> flatCall(Callable<? extends CompletionStage<? extends T>> task) {
        return new Run<T>(FlowCalls.of("flatCall", requireNonNull(task, "task is null")), task).start();
    }

    /** Its handlers run one after the other, so it needs no lock. */
    private final class Run<T extends @Nullable Object> {
        private final FlowSupport support;
        private final Callable<? extends CompletionStage<? extends T>> task;
        private final List<Throwable> earlier = new ArrayList<>();
        private int made;

        Run(FlowSupport support, Callable<? extends CompletionStage<? extends T>> task) {
            this.support = support;
            this.task = task;
        }

        Promise<T> start() {
            return Promise.when(attemptAfter(Promise.resolve()));
        }

        private CompletionStage<T> attemptAfter(CompletionStage<?> pause) {
            made++;
            CompletionStage<T> attempt = support.flatMap(pause, unused -> {
                token.throwIfCancelled();
                return task.call();
            });
            return support.recover(
                    attempt, this::retries, failure -> attemptAfter(token.delay(support, pauses.nanosAfter(made))));
        }

        private boolean retries(Throwable failure) throws Throwable {
            boolean again;
            try {
                again = made < attempts && !(failure instanceof CancellationException) && condition.test(failure);
            } catch (Throwable ofTheCondition) {
                keep(failure);
                addEarlierTo(ofTheCondition);
                throw ofTheCondition;
            }
            if (again) {
                keep(failure);
            } else {
                addEarlierTo(failure);
            }
            return again;
        }

        private void keep(Throwable failure) {
            if (earlier.size() == MAX_KEPT) {
                earlier.remove(1);
            }
            earlier.add(failure);
        }

        /** The last failure may be a constant that many calls end with, so it takes no more than the limit. */
        private void addEarlierTo(Throwable last) {
            for (Throwable failure : earlier) {
                if (failure != last && last.getSuppressed().length < MAX_KEPT) {
                    last.addSuppressed(failure);
                }
            }
        }
    }
}

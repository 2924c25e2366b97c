package io.promisewatch;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.internal.schedule.Turn;
import io.promisewatch.monitor.internal.intake.Rejection;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** The combinators that count successes and failures: {@code any}, {@code some}, {@code last} and {@code none}. */
final class QuorumCombinator<R extends @Nullable Object> extends FailureHoldingCombinator<R> {

    enum Rule {
        /** The first value. */
        ANY,
        /** The first few values. */
        SOME,
        /** The latest value, when all have settled. */
        LAST,
        /** The reasons, if there is no value. */
        NONE
    }

    private final Rule rule;
    private final int needed;

    @GuardedBy("lock")
    private final List<@Nullable Object> winners = new ArrayList<>();

    @GuardedBy("lock")
    private int arrivals;

    /** Set when an arrival has found the result, which is a moment before the combinator is decided. */
    @GuardedBy("lock")
    private boolean over;

    private QuorumCombinator(CombinatorInputs inputs, Rule rule, int needed) {
        super(inputs);
        this.rule = rule;
        this.needed = needed;
    }

    static <R extends @Nullable Object> Node<R> of(CombinatorInputs inputs, Rule rule, int needed) {
        QuorumCombinator<R> quorum = new QuorumCombinator<>(inputs, rule, needed);
        Object result;
        synchronized (quorum.lock) {
            result = quorum.judge();
        }
        quorum.conclude(result, null, 0);
        return quorum.start();
    }

    @Override
    void arrived(int index, Object outcome, @Nullable Turn turn, int depth) {
        Object result;
        synchronized (lock) {
            if (!admit(index, outcome) || over) {
                return;
            }
            arrivals++;
            if (!(outcome instanceof RejectedOutcome)) {
                if (rule == Rule.LAST) {
                    winners.clear();
                }
                winners.add(Outcomes.value(outcome));
            }
            result = judge();
        }
        conclude(result, turn, depth);
    }

    private record Defeat(Throwable reason) {
        /** A cancelled input raises no alarm, so neither does an aggregate of nothing but cancellations. */
        boolean isCancellation() {
            return reason instanceof AggregateException all
                    && !all.reasons().isEmpty()
                    && all.reasons().stream().allMatch(CancellationException.class::isInstance);
        }
    }

    /** Returns a value's outcome, a defeat, or null if it is too early to say. */
    @GuardedBy("lock")
    private @Nullable Object judge() {
        Object result = null;
        if (rule == Rule.NONE) {
            if (!winners.isEmpty()) {
                result = new Defeat(
                        LibraryExceptions.withoutStack(new IllegalStateException("an input of none was fulfilled")));
            } else if (arrivals == size) {
                result = takeReasons();
            }
        } else if (size - held.size() < needed) {
            result = new Defeat(new AggregateException(operation, needed, size, takeReasons()));
        } else if (rule == Rule.LAST ? arrivals == size : winners.size() == needed) {
            result = rule == Rule.SOME ? AllCombinator.asList(winners.toArray()) : Outcomes.of(winners.get(0));
        }
        over = result != null;
        return result;
    }

    @GuardedBy("lock")
    private List<Throwable> takeReasons() {
        return held.values().stream().map(RejectedOutcome::take).toList();
    }

    private void conclude(@Nullable Object result, @Nullable Turn turn, int depth) {
        if (result instanceof Defeat defeat && defeat.isCancellation()) {
            finishWith(new RejectedOutcome(defeat.reason, Rejection.NONE), turn, depth);
        } else if (result instanceof Defeat defeat) {
            fail(defeat.reason, turn, depth);
        } else if (result != null) {
            finishWith(result, turn, depth);
        }
    }

    @Override
    @GuardedBy("lock")
    void clear() {
        winners.clear();
    }
}

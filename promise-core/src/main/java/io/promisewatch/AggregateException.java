package io.promisewatch;

import java.util.List;

/**
 * Says that {@code any}, {@code some} or {@code last} cannot succeed, because too many inputs failed or there were too
 * few. Its cause is the first reason, and up to 15 more are suppressed by it, so that a printed stack trace shows them.
 */
public final class AggregateException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int MAX_PRINTED = 16;

    private final Throwable[] reasons;

    AggregateException(String operation, int needed, int inputs, List<Throwable> reasons) {
        super(
                operation + " needs " + needed + " of " + inputs + " inputs"
                        + (reasons.isEmpty() ? "" : ", and " + reasons.size() + " failed"),
                reasons.isEmpty() ? null : reasons.get(0),
                true,
                false);
        this.reasons = reasons.toArray(new Throwable[0]);
        reasons.stream().limit(MAX_PRINTED).skip(1).forEach(this::addSuppressed);
    }

    /** Returns the reasons of the inputs that had failed, in the inputs' order. */
    public List<Throwable> reasons() {
        return List.of(reasons);
    }
}

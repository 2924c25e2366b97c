package io.promisewatch.agent.runtime.rules;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that the {@link Rule}s know of one failed future.
 *
 * @param maker the call that had the future first
 * @param holder the call that had it last; null while the call that started it has not returned
 * @param overtakenBy the method, such as {@code orTimeout}, that completed the future which was to get this failure
 * @param lostTo the combinator of it that has completed
 * @param takenBy what the failure's first future hands its failure to by itself, as its kind knows
 */
public record Facts(
        Set<Fact> known,
        Call maker,
        @Nullable Call holder,
        @Nullable String overtakenBy,
        @Nullable String lostTo,
        @Nullable String takenBy) {

    public boolean has(Fact fact) {
        return known.contains(fact);
    }

    /** Whether it has a holder, with any of these {@link CallTraits}. */
    boolean holderHas(long anyOf) {
        return holder != null && holder.has(anyOf);
    }
}

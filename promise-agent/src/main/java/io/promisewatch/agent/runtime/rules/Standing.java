package io.promisewatch.agent.runtime.rules;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the {@link Rule}s make of one failed future. Standings that would give the same report are equal, since a cached
 * future may have millions of dependents, but few lines.
 *
 * @param excuse why the failure is no alarm here; null if it is one
 */
public record Standing(
        Facts facts, Rule rule, End end, @Nullable String excuse) {

    /** Whether a callback or a library got the failure from this future, which counts for its siblings too. */
    public boolean isSeen() {
        return facts.has(Fact.TAKEN_BY_LIBRARY)
                || facts.has(Fact.READ_IN_TRANSIT)
                || (end == End.EXCUSED && Rule.CLOSING_CALLBACK.applies(facts));
    }

    public boolean isSeenByLibrary() {
        return facts.has(Fact.TAKEN_BY_LIBRARY) && end != End.DROPPED;
    }

    /** Whether the code may be on its way to read the future. */
    boolean mayBeReadLater() {
        return facts.holderHas(CallTraits.READ_LATER)
                || (facts.has(Fact.A_WAIT_BLOCKED) && facts.holderHas(CallTraits.ESCAPES));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Standing that
                && that.end == end
                && that.facts.holder() == facts.holder()
                && that.mayBeReadLater() == mayBeReadLater()
                && Objects.equals(that.excuse, excuse);
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(facts.holder());
    }
}

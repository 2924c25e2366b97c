package io.promisewatch.agent.runtime.rules;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * What is to be reported of one failure, from the {@link Standing}s of all futures that share it.
 *
 * @param decisive the future whose line and excuse the report gives
 * @param held whether it waits inside a combinator, so that only its loss is reported
 */
public record Verdict(Standing decisive, boolean held) {

    /**
     * Returns null if there is nothing to report.
     *
     * @param standings in the order in which they came about
     * @param seenByLibrary whether any of the futures {@linkplain Standing#isSeenByLibrary is}
     * @param readInTransit whether any of them has {@link Fact#READ_IN_TRANSIT}
     */
    public static @Nullable Verdict of(Collection<Standing> standings, boolean seenByLibrary, boolean readInTransit) {
        Standing decisive = null;
        boolean held = false;
        for (Standing standing : standings) {
            held |= standing.end() == End.HELD;
            if (standing.end().compareTo(decisive == null ? End.GOES_ON : decisive.end()) < 0) {
                decisive = standing;
            }
        }
        // A library's callback silences no alarm, but what it saw was not discarded.
        return decisive == null || readInTransit || (seenByLibrary && decisive.excuse() != null)
                ? null
                : new Verdict(decisive, held);
    }

    /** Whether it has stopped a periodic job, and so is reported at once. */
    public boolean isUrgent() {
        return decisive.facts().has(Fact.PERIODIC);
    }

    /** Whether the report waits longer, because the code may be on its way to read the future. */
    public boolean canWait() {
        return decisive.end() == End.KEPT && decisive.mayBeReadLater();
    }
}

package io.promisewatch.dashboard.history;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.function.LongBinaryOperator;

/** How many incidents there were, were handled and were lost. Within one run these only grow, so {@code open} is derived. */
public record StateCounts(long count, long handled, long lost) {

    public static final StateCounts ZERO = new StateCounts(0, 0, 0);

    @JsonProperty(access = JsonProperty.Access.READ_ONLY)
    public long open() {
        return count - handled - lost;
    }

    StateCounts plus(StateCounts other) {
        return combine(other, Math::addExact);
    }

    StateCounts minus(StateCounts other) {
        return combine(other, Math::subtractExact);
    }

    /** The later of two readings of the same counters, whichever arrived first. */
    StateCounts latest(StateCounts other) {
        return combine(other, Math::max).consistent();
    }

    /** Counters that were read one after another may show an incident as closed before they count it. */
    public StateCounts consistent() {
        return open() < 0 ? new StateCounts(handled + lost, handled, lost) : this;
    }

    /** What a run adds to the sums: once it has ended, nobody can handle what was open. */
    StateCounts share(boolean ended) {
        return ended ? new StateCounts(count, handled, count - handled) : this;
    }

    StateCounts combine(StateCounts other, LongBinaryOperator operator) {
        return new StateCounts(
                operator.applyAsLong(count, other.count),
                operator.applyAsLong(handled, other.handled),
                operator.applyAsLong(lost, other.lost));
    }

    static StateCounts read(ResultSet row, String prefix) throws SQLException {
        return new StateCounts(
                row.getLong(prefix + "incidents"), row.getLong(prefix + "handled"), row.getLong(prefix + "lost"));
    }
}

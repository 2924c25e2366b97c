package io.promisewatch.dashboard.history;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.function.LongBinaryOperator;

/** Incidents, and how many of them have closed. In one run all three only grow, which {@code open} does not. */
public record Counts(long count, long handled, long lost) {

    public static final Counts ZERO = new Counts(0, 0, 0);

    @JsonProperty(access = JsonProperty.Access.READ_ONLY)
    public long open() {
        return count - handled - lost;
    }

    Counts plus(Counts other) {
        return combine(other, Math::addExact);
    }

    Counts minus(Counts other) {
        return combine(other, Math::subtractExact);
    }

    /** The later of two readings of the same counters, whichever arrived first. */
    Counts latest(Counts other) {
        return combine(other, Math::max).consistent();
    }

    /** Counters that were read one after another may show an incident as closed before they count it. */
    public Counts consistent() {
        return open() < 0 ? new Counts(handled + lost, handled, lost) : this;
    }

    /** What a run adds to the sums: once it has ended, nobody can handle what was open. */
    Counts share(boolean ended) {
        return ended ? new Counts(count, handled, count - handled) : this;
    }

    Counts combine(Counts other, LongBinaryOperator operator) {
        return new Counts(
                operator.applyAsLong(count, other.count),
                operator.applyAsLong(handled, other.handled),
                operator.applyAsLong(lost, other.lost));
    }

    static Counts read(ResultSet row, String prefix) throws SQLException {
        return new Counts(
                row.getLong(prefix + "incidents"), row.getLong(prefix + "handled"), row.getLong(prefix + "lost"));
    }
}

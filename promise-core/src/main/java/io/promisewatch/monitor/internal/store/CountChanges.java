package io.promisewatch.monitor.internal.store;

import io.promisewatch.monitor.Counts;
import io.promisewatch.monitor.IncidentState;

/** How counts move when incidents open and close. */
final class CountChanges {
    static final Counts ZERO = new Counts(0, 0, 0);

    private CountChanges() {}

    /** Returns the counts after some incidents were reported or, for the other states, left {@code OPEN}. */
    static Counts after(Counts before, IncidentState state, long incidents) {
        return switch (state) {
            case OPEN -> new Counts(before.open() + incidents, before.handled(), before.lost());
            case HANDLED -> new Counts(before.open() - incidents, before.handled() + incidents, before.lost());
            case LOST -> new Counts(before.open() - incidents, before.handled(), before.lost() + incidents);
        };
    }
}

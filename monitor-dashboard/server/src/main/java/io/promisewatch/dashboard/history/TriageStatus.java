package io.promisewatch.dashboard.history;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Where a problem stands in triage. */
public enum TriageStatus {
    UNRESOLVED,
    REGRESSED,
    RESOLVED,
    IGNORED;

    /** Whether it still needs someone's attention. */
    public boolean isActive() {
        return this == UNRESOLVED || this == REGRESSED;
    }

    /** The name in JSON and in the database. */
    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static Optional<TriageStatus> of(String label) {
        return Arrays.stream(values())
                .filter(status -> status.label().equals(label))
                .findFirst();
    }
}

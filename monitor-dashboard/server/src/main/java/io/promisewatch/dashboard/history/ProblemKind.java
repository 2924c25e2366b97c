package io.promisewatch.dashboard.history;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What went wrong in an incident. */
public enum ProblemKind {
    UNHANDLED,
    DISCARDED,
    STUCK,
    BLOCKED;

    private final String label = name().toLowerCase(Locale.ROOT);

    /** The name in JSON and in the database. */
    @JsonValue
    public String label() {
        return label;
    }

    public static Optional<ProblemKind> of(String label) {
        return Arrays.stream(values()).filter(kind -> kind.label.equals(label)).findFirst();
    }
}

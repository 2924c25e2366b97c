package io.promisewatch.dashboard.fleet;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How an instance's last poll went, or whether one that pushes still does. */
public enum InstanceStatus {
    WAITING,
    UP,
    DOWN,
    SLOW,
    UNAUTHORISED,
    INVALID,
    ENDED;

    @JsonValue
    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}

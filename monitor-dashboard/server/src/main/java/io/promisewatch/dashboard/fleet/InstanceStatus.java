package io.promisewatch.dashboard.fleet;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How an instance's last poll went. */
public enum InstanceStatus {
    WAITING,
    UP,
    DOWN,
    SLOW,
    UNAUTHORISED,
    INVALID;

    @JsonValue
    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}

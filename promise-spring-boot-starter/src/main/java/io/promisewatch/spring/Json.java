package io.promisewatch.spring;

import io.promisewatch.monitor.internal.json.JsonObject;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/** An endpoint's answer. Actuator writes it with a mapper of its own, which the application's settings do not change. */
final class Json extends JsonObject implements OperationResponseBody {
    private static final long serialVersionUID = 1;

    Json(JsonObject fields) {
        putAll(fields);
    }
}

package io.promisewatch.monitor.trace;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * On whose behalf a step ran. An incident keeps 200 characters of each text, and 16 entries.
 *
 * @param method the request's HTTP method
 * @param route the request's route as a pattern, such as {@code /orders/{id}}
 * @param traceId the id of the distributed trace
 * @param mdc the logging context's entries that may be shown
 */
public record RequestContext(
        @Nullable String method,
        @Nullable String route,
        @Nullable String traceId,
        Map<String, String> mdc) {

    /** The context of work that belongs to no request. */
    public static final RequestContext NONE = new RequestContext(null, null, null, Map.of());

    /** Copies the entries, in the order of their keys. */
    public RequestContext {
        mdc = Collections.unmodifiableMap(new TreeMap<>(mdc));
    }
}

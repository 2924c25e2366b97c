package io.promisewatch.spring;

import io.promisewatch.monitor.internal.json.JsonObject;
import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.lang.Nullable;

/** Gives the endpoint's answers their HTTP status, and a refusal its reason, which Boot's error page would hide. */
@EndpointWebExtension(endpoint = PromisesEndpoint.class)
final class PromisesWebExtension {
    private final PromisesEndpoint endpoint;

    PromisesWebExtension(PromisesEndpoint endpoint) {
        this.endpoint = endpoint;
    }

    @ReadOperation
    public WebEndpointResponse<Json> problems(
            @Nullable String kind, @Nullable String q, @Nullable String since, @Nullable String limit) {
        try {
            return new WebEndpointResponse<>(endpoint.problems(kind, q, since, limit));
        } catch (ProblemFilter.InvalidException e) {
            return new WebEndpointResponse<>(
                    new Json(new JsonObject().with("error", e.getMessage())), WebEndpointResponse.STATUS_BAD_REQUEST);
        }
    }

    @DeleteOperation
    public WebEndpointResponse<Void> forget(@Selector String id) {
        return new WebEndpointResponse<>(
                endpoint.forget(id) ? WebEndpointResponse.STATUS_NO_CONTENT : WebEndpointResponse.STATUS_NOT_FOUND);
    }
}

package io.promisewatch.spring;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.core.io.Resource;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Serves the page's files in a servlet application, whose CSRF token is an attribute of the request. */
@EndpointWebExtension(endpoint = PageEndpoint.class)
final class ServletPageExtension {
    // By name, so that the class is only loaded where Spring Security has set the attribute.
    private static final String TOKEN = "org.springframework.security.web.csrf.CsrfToken";

    private final PageEndpoint page;

    ServletPageExtension(PageEndpoint page) {
        this.page = page;
    }

    @ReadOperation(produces = "text/html")
    public WebEndpointResponse<Resource> page() throws IOException {
        // An endpoint's answer cannot carry headers.
        HttpServletResponse response =
                RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes request
                        ? request.getResponse()
                        : null;
        if (response != null) {
            response.addHeader(PageEndpoint.POLICY_HEADER, PageEndpoint.POLICY);
        }
        return page.page();
    }

    @ReadOperation(produces = "*/*")
    public WebEndpointResponse<Resource> file(@Selector String name) {
        return name.equals(PageEndpoint.CONFIG) ? page.config(csrf()) : page.asset(name);
    }

    private static PageEndpoint.@Nullable Csrf csrf() {
        RequestAttributes request = RequestContextHolder.getRequestAttributes();
        Object attribute = request == null ? null : request.getAttribute(TOKEN, RequestAttributes.SCOPE_REQUEST);
        return attribute != null && attribute instanceof CsrfToken token
                ? new PageEndpoint.Csrf(token.getHeaderName(), token.getToken())
                : null;
    }
}

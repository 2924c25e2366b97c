package io.promisewatch.spring;

import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.core.io.Resource;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.security.web.server.csrf.CsrfToken;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Serves the page's files in WebFlux, where Spring Security puts the exchange, with its CSRF token, in Reactor's context. */
@EndpointWebExtension(endpoint = PageEndpoint.class)
final class ReactivePageExtension {
    // By name, so that the class is only loaded where Spring Security has set the attribute.
    private static final String TOKEN = "org.springframework.security.web.server.csrf.CsrfToken";

    private final PageEndpoint page;

    ReactivePageExtension(PageEndpoint page) {
        this.page = page;
    }

    @ReadOperation(produces = "text/html")
    public Mono<WebEndpointResponse<Resource>> page() {
        return Mono.deferContextual(context -> {
            // An endpoint's answer cannot carry headers.
            context.<ServerHttpResponse>getOrEmpty(ReactiveRequestFilter.RESPONSE)
                    .ifPresent(response -> response.getHeaders().add(PageEndpoint.POLICY_HEADER, PageEndpoint.POLICY));
            return Mono.fromCallable(page::page).subscribeOn(Schedulers.boundedElastic());
        });
    }

    @ReadOperation(produces = "*/*")
    public Mono<WebEndpointResponse<Resource>> file(@Selector String name) {
        if (!name.equals(PageEndpoint.CONFIG)) {
            return Mono.fromSupplier(() -> page.asset(name)).subscribeOn(Schedulers.boundedElastic());
        }
        return Mono.deferContextual(
                        context -> Mono.justOrEmpty(context.<ServerWebExchange>getOrEmpty(ServerWebExchange.class)))
                .flatMap(exchange -> exchange.<Mono<Object>>getAttributeOrDefault(TOKEN, Mono.empty()))
                .map(token -> page.config(csrf(token)))
                .switchIfEmpty(Mono.fromSupplier(() -> page.config(null)));
    }

    private static PageEndpoint.Csrf csrf(Object attribute) {
        CsrfToken token = (CsrfToken) attribute;
        return new PageEndpoint.Csrf(token.getHeaderName(), token.getToken());
    }
}

package io.promisewatch.spring;

import io.micrometer.context.ContextRegistry;
import io.promisewatch.Engine;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Ties the promises made during a WebFlux request to that request, and to this context's engine. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
final class ReactiveConfiguration {

    @Bean
    ReactiveRequestFilter promiseWatchRequestWebFilter(Engine engine) {
        ContextRegistry.getInstance().registerThreadLocalAccessor(CurrentRequest.ACCESSOR);
        return new ReactiveRequestFilter(engine);
    }
}

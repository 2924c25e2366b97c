package io.promisewatch.spring;

import io.promisewatch.Engine;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.endpoint.expose.EndpointExposure;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ImportRuntimeHints;

/** The endpoints, each only where the application exposes it. */
@Configuration(proxyBeanMethods = false)
final class EndpointConfiguration {

    @Bean
    @ConditionalOnAvailableEndpoint
    PromisesEndpoint promisesEndpoint(Engine engine, ApplicationContext context, StarterSettings settings) {
        return new PromisesEndpoint(engine.monitor(), ApplicationFacts.name(context.getEnvironment()), settings);
    }

    @Bean
    @ConditionalOnAvailableEndpoint
    PromiseDumpEndpoint promiseDumpEndpoint(Engine engine) {
        return new PromiseDumpEndpoint(engine.monitor());
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication
    @ImportRuntimeHints(PageEndpoint.FileHints.class)
    static final class Web {

        @Bean
        @ConditionalOnAvailableEndpoint(exposure = EndpointExposure.WEB)
        PromisesWebExtension promisesWebExtension(PromisesEndpoint endpoint) {
            return new PromisesWebExtension(endpoint);
        }

        @Bean
        @ConditionalOnAvailableEndpoint(exposure = EndpointExposure.WEB)
        PageEndpoint promisesUiEndpoint(ObjectProvider<PathMappedEndpoints> endpoints) {
            return new PageEndpoint(endpoints);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static final class Servlet {

        @Bean
        @ConditionalOnAvailableEndpoint(exposure = EndpointExposure.WEB)
        ServletPageExtension promisesUiServletExtension(PageEndpoint page) {
            return new ServletPageExtension(page);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static final class Reactive {

        @Bean
        @ConditionalOnAvailableEndpoint(exposure = EndpointExposure.WEB)
        ReactivePageExtension promisesUiReactiveExtension(PageEndpoint page) {
            return new ReactivePageExtension(page);
        }
    }
}

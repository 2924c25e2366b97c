package io.promisewatch.spring;

import io.promisewatch.Engine;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.MappedInterceptor;

/** Ties the promises made during a servlet request to that request, and to this context's engine. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
final class ServletConfiguration {

    @Bean
    FilterRegistrationBean<Filter> promiseWatchRequestFilter(Engine engine) {
        FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(new RequestFilter(engine));
        registration.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC, DispatcherType.ERROR);
        // Just after Boot's encoding and observation filters, and so before Spring Security's.
        registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 2);
        return registration;
    }

    private record RequestFilter(Engine engine) implements Filter {

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            try (Engine.Registration entered =
                    new CurrentRequest(((HttpServletRequest) request).getMethod()).enter(engine)) {
                chain.doFilter(request, response);
            }
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MappedInterceptor.class)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static final class Mvc {

        @Bean
        MappedInterceptor promiseWatchRouteInterceptor() {
            return new MappedInterceptor(null, new RouteInterceptor());
        }
    }

    private static final class RouteInterceptor implements HandlerInterceptor {

        @Override
        public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
            CurrentRequest current = CurrentRequest.ACCESSOR.getValue();
            // A forward or an include must not rename the request.
            if (current != null && current.route() == null) {
                current.matched(request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE));
            }
            return true;
        }
    }
}

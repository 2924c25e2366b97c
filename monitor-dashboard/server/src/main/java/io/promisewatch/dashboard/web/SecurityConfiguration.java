package io.promisewatch.dashboard.web;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
import org.springframework.boot.security.autoconfigure.actuate.web.servlet.EndpointRequest;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.event.AuthenticationFailureBadCredentialsEvent;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.UsernamePasswordAuthenticationFilter;

/** Everything but the health check and a push needs the user of {@code spring.security.user}, by form or by HTTP Basic. */
@Configuration(proxyBeanMethods = false)
class SecurityConfiguration {

    static final String LOGIN = "/login";

    private static final String CONTENT_SECURITY_POLICY =
            "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    private final SignInThrottle throttle = new SignInThrottle();

    @EventListener
    void signInFailed(AuthenticationFailureBadCredentialsEvent event) {
        throttle.failed(event);
    }

    /** The controller checks the token. No other chain knows it, so it opens nothing else. */
    @Bean
    @Order(1)
    SecurityFilterChain pushSecurity(HttpSecurity http) {
        return http.securityMatcher(PushController.PATH)
                .csrf(csrf -> csrf.disable())
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .build();
    }

    @Bean
    SecurityFilterChain security(HttpSecurity http) {
        return http.authorizeHttpRequests(requests -> requests.dispatcherTypeMatchers(DispatcherType.ERROR)
                        .permitAll()
                        .requestMatchers(EndpointRequest.to("health"))
                        .permitAll()
                        .requestMatchers(LOGIN, "/login.css", "/assets/base.css", "/assets/icon.svg")
                        .permitAll()
                        .anyRequest()
                        .authenticated())
                .addFilterBefore(throttle, UsernamePasswordAuthenticationFilter.class)
                .formLogin(form -> form.loginPage(LOGIN))
                .exceptionHandling(failures -> failures.accessDeniedHandler(SecurityConfiguration::deny))
                .httpBasic(Customizer.withDefaults())
                // Signing in always leads to the page, so a refused request needs no session.
                .requestCache(cache -> cache.disable())
                .csrf(csrf -> csrf.ignoringRequestMatchers(SecurityConfiguration::isScriptedWrite))
                .headers(headers ->
                        headers.contentSecurityPolicy(policy -> policy.policyDirectives(CONTENT_SECURITY_POLICY)))
                .build();
    }

    /** With one user, only a missing or stale CSRF token is ever denied. */
    private static void deny(HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial)
            throws IOException {
        if (request.getServletPath().equals(LOGIN)) {
            response.sendRedirect(request.getContextPath() + LOGIN + "?expired");
        } else {
            response.sendError(HttpServletResponse.SC_FORBIDDEN);
        }
    }

    /** Another site cannot make a browser send a PUT or DELETE without CORS, which is off; so a script needs no token. */
    private static boolean isScriptedWrite(HttpServletRequest request) {
        return Set.of("PUT", "DELETE").contains(request.getMethod())
                && request.getHeader(HttpHeaders.AUTHORIZATION) != null;
    }
}

package io.promisewatch.browser;

import io.promisewatch.Engine;
import io.promisewatch.monitor.Monitor;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import shop.Bugs;
import shop.Orders;

/** A Boot application with the starter, in this JVM. */
final class Application implements AutoCloseable {

    static final String PASSWORD = "shop-password";

    private static final String STRICT_POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; "
            + "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
            + "require-trusted-types-for 'script'";

    private final ConfigurableApplicationContext context;

    @EnableAutoConfiguration
    @Import({Bugs.class, Orders.class})
    static class Shop {}

    static class OpenToAll {
        @Bean
        SecurityFilterChain security(HttpSecurity http) {
            return http.csrf(csrf -> csrf.disable())
                    .headers(headers -> headers.contentSecurityPolicy(policy -> policy.policyDirectives(STRICT_POLICY)))
                    .build();
        }
    }

    static class SinglePage {
        @Bean
        SecurityFilterChain security(HttpSecurity http) {
            return http.authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                    .formLogin(Customizer.withDefaults())
                    .csrf(csrf -> csrf.spa())
                    .build();
        }
    }

    private Application(SpringApplicationBuilder builder, String... settings) {
        context = builder.properties(
                        "spring.application.name=shop",
                        "spring.main.banner-mode=off",
                        "spring.security.user.password=" + PASSWORD,
                        "logging.level.root=error",
                        "logging.level.io.promisewatch=off",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "management.endpoints.web.exposure.include=promises,promisesui")
                .properties(settings)
                .run();
    }

    /** Asks for no password, and sends the strictest Content-Security-Policy under which a page can run. */
    static Application open(String... settings) {
        return new Application(new SpringApplicationBuilder(Shop.class, OpenToAll.class), settings);
    }

    /** Has Spring Security as Boot sets it up. */
    static Application secured(String... settings) {
        return new Application(new SpringApplicationBuilder(Shop.class), settings);
    }

    /** Has Spring Security as a single-page application sets it up, with the CSRF token in a cookie. */
    static Application securedForSinglePage() {
        return new Application(new SpringApplicationBuilder(Shop.class, SinglePage.class));
    }

    String url() {
        return origin("local.server.port");
    }

    String managementUrl() {
        return origin("local.management.port");
    }

    /** Where the page is by default. */
    String page() {
        return url() + "/actuator/promisesui";
    }

    private String origin(String port) {
        return "http://127.0.0.1:" + context.getEnvironment().getRequiredProperty(port);
    }

    Bugs bugs() {
        return context.getBean(Bugs.class);
    }

    Monitor monitor() {
        return context.getBean(Engine.class).monitor();
    }

    void forgetAll() {
        monitor().flush();
        monitor().overview().problems().forEach(problem -> monitor().forget(problem.id()));
    }

    @Override
    public void close() {
        context.close();
    }
}

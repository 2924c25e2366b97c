package io.promisewatch.spring;

import static io.promisewatch.spring.Contexts.RUNNER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import orders.OrderController;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

class HealthTest {
    private final ApplicationContextRunner enabled =
            RUNNER.withPropertyValues("management.health.promises.enabled=Yes");

    @Test
    void thereIsNoIndicatorUnlessItIsAskedFor() {
        RUNNER.run(context -> assertThat(context).doesNotHaveBean(HealthIndicator.class));
    }

    @Test
    void anAlarmShowsButFailsNoProbe() throws Exception {
        try (Server server = Server.start(
                WebApplicationType.SERVLET,
                "management.health.promises.enabled=true",
                "management.endpoint.health.show-details=always",
                "management.endpoint.health.probes.enabled=true",
                "management.endpoint.health.group.strict.include=promises",
                "management.endpoint.health.group.strict.status.order=DEGRADED,UP",
                "management.endpoint.health.group.strict.status.http-mapping.DEGRADED=503")) {
            assertThat(server.json("/actuator/health/strict").get("status").asText())
                    .isEqualTo("UP");
            OrderController.dropFailure("dropped");
            String id = Contexts.problems(server.context(), 1).get(0).id();

            JsonNode health = server.json("/actuator/health/promises");
            assertThat(health.get("status").asText()).isEqualTo("DEGRADED");
            assertThat(health.at("/details/ids/0").asText()).isEqualTo(id);
            for (String probe : List.of("", "/liveness", "/readiness")) {
                assertThat(server.json("/actuator/health" + probe).get("status").asText())
                        .isEqualTo("UP");
            }
            assertThat(server.get("/actuator/health/strict").statusCode()).isEqualTo(503);
        }
    }

    @Test
    void aRejectionThatIsHandledLateNoLongerCounts() {
        enabled.run(context -> {
            Promise<Object> failed = Promise.reject(new IOException());
            Contexts.problems(context, 1);
            assertThat(status(context)).isEqualTo("DEGRADED");

            failed.orElse("late").await();
            await().until(() -> status(context).equals("UP"));
        });
    }

    @Test
    void aRejectionCountsForTheWindowAndAStuckPromiseUntilItSettles() {
        enabled.withPropertyValues("promisewatch.health.window=1ms", "promisewatch.monitor.stuck-after=10ms")
                .run(context -> {
                    OrderController.dropFailure("dropped");
                    Contexts.problems(context, 1);
                    await().until(() -> status(context).equals("UP"));

                    Deferred<String> stuck = Promise.defer();
                    stuck.promise().then(String::length);
                    await().during(Duration.ofMillis(200))
                            .until(() -> status(context).equals("DEGRADED"));
                    stuck.resolve("at last");
                    await().until(() -> status(context).equals("UP"));
                });
    }

    private static String status(ApplicationContext context) {
        return context.getBean(HealthIndicator.class).health().getStatus().getCode();
    }
}

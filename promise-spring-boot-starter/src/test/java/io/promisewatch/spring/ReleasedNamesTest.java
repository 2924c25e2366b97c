package io.promisewatch.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.promisewatch.Promise;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/**
 * What users' scripts, boards and alerts rely on. Names may be added; none of these may go or change its type. The files
 * under {@code released/} give each released field with a value of its type.
 */
@ExtendWith(OutputCaptureExtension.class)
class ReleasedNamesTest {
    private static Server server;

    @BeforeAll
    static void start() throws Exception {
        server = Server.start(
                WebApplicationType.SERVLET,
                Server.EXPOSED,
                // Actuator's own mapper leaves out the fields that are null.
                "management.endpoints.jackson.isolated-object-mapper=false",
                "promisewatch.traces=full",
                "promisewatch.trace-url=https://tracing.example/{traceId}");
        server.get("/orders/7/receipt");
        Contexts.problems(server.context(), 1);
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void theEndpointHasEveryReleasedFieldWithItsType() throws Exception {
        JsonNode list = server.json("/actuator/promises");

        assertHolds(list, released("list"), "list");
        assertHolds(
                server.json("/actuator/promises/" + list.at("/problems/0/id").asText()),
                released("problem"),
                "problem");
    }

    @Test
    void everyReleasedMeterIsThereWithItsTypeAndTags() throws Exception {
        MeterRegistry registry = server.context().getBean(MeterRegistry.class);
        Promise.resolve(1).named("checkout").await();
        await().until(() -> registry.find("promise.duration").timer() != null);

        assertThat(registry.getMeters())
                .map(meter -> meter.getId().getName() + " " + meter.getId().getType() + " "
                        + meter.getId().getTags().stream().map(Tag::getKey).toList())
                .contains(
                        "promise.rejections COUNTER []",
                        "promise.monitor.dropped COUNTER []",
                        "promise.pending GAUGE []",
                        "promise.scheduler.queued GAUGE []",
                        "promise.incidents COUNTER [kind]",
                        "promise.incidents.handled COUNTER [kind]",
                        "promise.incidents.lost COUNTER [kind]",
                        "promise.incidents.open GAUGE [kind]",
                        "promise.duration TIMER [name, outcome]");
    }

    @Test
    void theStartUpLineBeginsAsReleased(CapturedOutput log) {
        Server.start(WebApplicationType.NONE).close();
        Server.start(WebApplicationType.NONE, "promisewatch.monitor.enabled=false")
                .close();

        assertThat(log.getOut())
                .contains(
                        ": PromiseWatch's page is at ",
                        ": PromiseWatch reports to the log and the meters",
                        ": PromiseWatch's monitor is off");
    }

    private static JsonNode released(String name) throws IOException {
        return Server.JSON.readTree(
                Path.of("src/test/resources/released", name + ".json").toFile());
    }

    private static void assertHolds(JsonNode actual, JsonNode released, String path) {
        assertThat(actual.isMissingNode()).as("%s is missing", path).isFalse();
        if (actual.isNull() && released.isValueNode()) {
            return;
        }
        assertThat(actual.getNodeType()).as(path).isEqualTo(released.getNodeType());
        if (released.isArray()) {
            assertHolds(actual.path(0), released.get(0), path + "[0]");
        }
        released.properties()
                .forEach(field ->
                        assertHolds(actual.path(field.getKey()), field.getValue(), path + "." + field.getKey()));
    }
}

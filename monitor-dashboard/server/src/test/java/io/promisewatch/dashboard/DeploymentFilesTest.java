package io.promisewatch.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;

/** The deployment files, checked by the programs that read them. */
class DeploymentFilesTest {

    /** The services of docker-compose.yml, as docker-compose understands them. */
    static JsonNode composeServices() {
        Object config =
                new Yaml().load(Programs.run(Programs.ROOT, List.of(Programs.find("docker-compose"), "config")));
        return Api.JSON.valueToTree(config).get("services");
    }

    @Test
    void composePublishesOnLoopbackOnlyAndRunsNothingAsRoot() {
        JsonNode services = composeServices();

        assertThat(services.propertyNames())
                .containsExactlyInAnyOrder("shop-1", "shop-2", "job", "dashboard", "postgres", "prometheus", "grafana");
        assertThat(services.findValues("ports"))
                .hasSize(5)
                .allSatisfy(ports ->
                        assertThat(ports).allMatch(port -> port.toString().contains("127.0.0.1")));
        assertThat(services)
                .allSatisfy(
                        service -> assertThat(service.path("user").asString("")).isNotIn("", "0", "root"));
    }

    @Test
    void theStagesThatComposeBuildsAndTheFoldersThatItMountsExist() throws IOException {
        JsonNode services = composeServices();
        String dockerfile = Files.readString(Programs.ROOT.resolve("deploy/Dockerfile"));

        assertThat(services.findValuesAsString("target"))
                .filteredOn(target -> !target.matches("/.*|\\d+"))
                .isNotEmpty()
                .allSatisfy(target -> assertThat(dockerfile).contains(" AS " + target + "\n"));
        assertThat(Pattern.compile("\\./(deploy/[\\w/]+):")
                        .matcher(Files.readString(Programs.ROOT.resolve("docker-compose.yml")))
                        .results())
                .hasSize(3)
                .allSatisfy(mount ->
                        assertThat(Programs.ROOT.resolve(mount.group(1))).isNotEmptyDirectory());
    }

    @Test
    void promtoolAcceptsTheConfigurationAndTheRulesPassTheirTests() {
        Path folder = Programs.ROOT.resolve("deploy/prometheus");
        String promtool = Programs.find("promtool");

        assertThat(Programs.run(folder, List.of(promtool, "check", "config", "prometheus.yml")))
                .contains("SUCCESS");
        assertThat(Programs.run(folder, List.of(promtool, "test", "rules", "alerts-test.yml")))
                .contains("SUCCESS");
    }
}

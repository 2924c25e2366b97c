package io.promisewatch.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class PageLocationTest {

    @ParameterizedTest
    @CsvSource({
        "SERVLET, server.servlet.context-path=/shop spring.mvc.servlet.path=/api, /shop/api/actuator/promisesui",
        "REACTIVE, spring.webflux.base-path=shop/ management.endpoints.web.base-path=/, /shop/promisesui",
        "SERVLET, management.endpoints.web.path-mapping.promisesui=ui/async management.endpoints.web.path-mapping.promises=data, /actuator/ui/async",
        "SERVLET, management.server.port=0 management.server.address=127.0.0.1 management.server.base-path=/ops server.servlet.context-path=/shop, /ops/actuator/promisesui"
    })
    void theStartupLineLeadsToAPageThatFindsItsData(
            WebApplicationType type, String settings, String path, CapturedOutput log) throws Exception {
        try (Server server = Server.start(type, (Server.EXPOSED + " " + settings).split(" ", -1))) {
            URI page = URI.create(found("PromiseWatch's page is at (\\S+)", log.getOut()));
            URI script = page.resolve(
                    found("src=\"(\\S+app\\.js)\"", server.get(page.toString()).body()));
            String api = server.json(script.resolve("config.json").toString())
                    .get("api")
                    .asText();

            assertThat(page).hasPath(path);
            assertThat(server.json(page.resolve(api).toString()).get("schema").asInt())
                    .isEqualTo(1);
        }
    }

    @Test
    void withOnlyThePageExposedBothItAndTheStartupLineSayWhatIsMissing(CapturedOutput log) throws Exception {
        try (Server server =
                Server.start(WebApplicationType.SERVLET, "management.endpoints.web.exposure.include=promisesui")) {
            assertThat(server.json("/actuator/promisesui/config.json")
                            .get("api")
                            .isNull())
                    .isTrue();
            assertThat(log.getOut())
                    .containsOnlyOnce("add promises,promisesui to management.endpoints.web.exposure.include");
        }
    }

    @Test
    void aDisabledMonitorIsSaidToBeOff(CapturedOutput log) throws Exception {
        try (Server server =
                Server.start(WebApplicationType.SERVLET, Server.EXPOSED, "promisewatch.monitor.enabled=false")) {
            assertThat(server.json("/actuator/promises").get("enabled").toString())
                    .isEqualTo("false");
        }

        assertThat(log.getOut()).contains("PromiseWatch's monitor is off");
    }

    private static String found(String pattern, String text) {
        assertThat(text).containsPattern(pattern);
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .reduce((first, last) -> last)
                .orElseThrow()
                .group(1);
    }
}

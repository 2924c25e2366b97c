package io.promisewatch.spring;

import static io.promisewatch.spring.Contexts.RUNNER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.promisewatch.Engine;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.MonitorBuilder;
import io.promisewatch.monitor.trace.TraceMode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.env.PropertiesPropertySourceLoader;
import org.springframework.boot.env.PropertySourceLoader;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;

class SettingsTest {
    private static final String NAMES = "promisewatch\\.(?!agent\\.)[a-z.-]+|management\\.health\\.promises\\.enabled";

    static Stream<PropertySource<?>> spellings() throws IOException {
        return Stream.of(
                file(new YamlPropertySourceLoader(), """
                        promisewatch:
                          traces: off
                          monitor:
                            stuck-after: 90000
                            hide-messages: yes
                            grace:
                            ignore:
                              packages:
                                - a.b.*
                                - c
                        """),
                file(new YamlPropertySourceLoader(), """
                        PromiseWatch.Traces: "OFF"
                        promisewatch.monitor: {stuckAfter: pt1m30s, hide_messages: TRUE, ignore.packages: [a.b, c]}
                        """),
                file(new PropertiesPropertySourceLoader(), """
                        promisewatch.traces = Off\s
                        promisewatch.monitor.stuck_after=90S \r
                        promisewatch.monitor.hideMessages: on
                        promisewatch.monitor.ignore.packages=a.b , c,
                        """),
                new MapPropertySource(
                        "systemProperties",
                        Map.of(
                                "PROMISEWATCH.TRACES", "off",
                                "promisewatch.monitor.stuckafter", "PT90S",
                                "promisewatch.monitor.hide-messages", "1",
                                "promisewatch.monitor.ignore.packages[0]", "a.b",
                                "promisewatch.monitor.ignore.packages[1]", "c")),
                new SystemEnvironmentPropertySource(
                        "test-systemEnvironment",
                        Map.of(
                                "PROMISEWATCH_TRACES", "OFF",
                                "PROMISEWATCH_MONITOR_STUCK_AFTER", "90s",
                                "PROMISEWATCH_MONITOR_HIDEMESSAGES", "true",
                                "promisewatch_monitor_ignore_packages", "a.b,c")));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void everySpellingGivesTheSameMonitor(PropertySource<?> source) {
        MonitorBuilder expected = Monitor.builder()
                .traces(TraceMode.OFF)
                .stuckAfter(Duration.ofSeconds(90))
                .hideMessages(true)
                .ignorePackages(List.of("a.b", "c"));

        assertThat(Monitor.builder().settings(settings(source)::text))
                .usingRecursiveComparison()
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "promisewatch.scheduler, fast",
        "promisewatch.traces, some",
        "promisewatch.monitor.enabled, maybe",
        "promisewatch.monitor.grace, 5 seconds",
        "promisewatch.monitor.grace, '1,5s'",
        "promisewatch.monitor.grace, '1, 5s'",
        "promisewatch.monitor.stuck-after, 0s",
        "promisewatch.monitor.ignore.packages, 'a.b, c/d'",
        "promisewatch.log.per-minute, -1",
        "promisewatch.log.per-minute, '10,'"
    })
    void aBadValueStopsStartUpWithTheMessageOfPlainJava(String name, String value) {
        Map<String, String> given = Map.of(name, value);
        Throwable plain = catchThrowable(() -> {
            Monitor.builder().settings(given::get);
            Engine.builder().settings(given::get);
        });

        assertThat(plain).hasMessageContainingAll(name, value);
        RUNNER.withPropertyValues(name + "=" + value)
                .run(context -> assertThat(context).getFailure().hasRootCauseMessage(plain.getMessage()));
    }

    @ParameterizedTest
    @CsvSource({
        "promisewatch.trace-url, javascript:alert('{traceId}'), an http or https URL",
        "promisewatch.trace-url, https://tracing.example/, an http or https URL that contains {traceId}",
        "promisewatch.health.window, 0s, a duration above zero",
        "promisewatch.health.window, soon, a duration above zero",
        "management.health.promises.enabled, sure, true or false"
    })
    void theStartersOwnSettingsAreCheckedAlike(String name, String value, String allowed) {
        RUNNER.withPropertyValues(name + "=" + value)
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageStartingWith("Invalid value '" + value + "' for " + name + ": must be " + allowed));
    }

    @ParameterizedTest
    @CsvSource({"1.5s, 1500", "30 s, 30000", "1min, 60000"})
    void theStartersOwnDurationsAreSpelledAsTheCoresAre(String text, long millis) {
        BootSettings settings = settings(new MapPropertySource("test", Map.of("promisewatch.health.window", text)));

        assertThat(StarterSettings.read(settings).healthWindow()).hasMillis(millis);
        assertThat(ProblemFilter.parse(null, null, text, null).since()).isInThePast();
    }

    @Test
    void aTraceUrlKeepsItsCommas() {
        String url = "https://tracing.example/explore?left=[1,,2]&id={traceId},";

        assertThat(StarterSettings.read(settings(new MapPropertySource("test", Map.of("promisewatch.trace-url", url))))
                        .traceUrl())
                .isEqualTo(url);
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void bootShowsTheMessageAsItsReasonForNotStarting(CapturedOutput log) {
        assertThatThrownBy(() -> Server.start(WebApplicationType.SERVLET, "promisewatch.traces=some"))
                .hasRootCauseInstanceOf(InvalidSettingException.class);

        assertThat(log.getOut()).containsPattern("Description:\\s+Invalid value 'some' for promisewatch.traces");
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aMisspeltNameIsWarnedOfAndNoSpellingOfARealOneIs(CapturedOutput log) throws IOException {
        String[] documented =
                documentedDefaults().keySet().stream().map(name -> name + "=").toArray(String[]::new);
        spellings()
                .forEach(source -> RUNNER.withInitializer(context ->
                                context.getEnvironment().getPropertySources().addFirst(source))
                        .withPropertyValues(documented)
                        .withPropertyValues("promisewatch.dashboard.retention=1d")
                        .run(context -> assertThat(context).hasNotFailed()));
        assertThat(log.getOut()).doesNotContain("is not a setting");

        RUNNER.withPropertyValues("promisewatch.monitor.stuck-afer=1s")
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(log.getOut())
                .contains("promisewatch.monitor.stuck-afer is not a setting, and has no effect. The nearest is"
                        + " promisewatch.monitor.stuck-after");
    }

    @Test
    void theManualAndTheIdeMetadataListExactlyTheSettingsThatAreRead() throws IOException {
        Set<String> read = new TreeSet<>();
        PropertySource<String> recorder = new PropertySource<>("recorder", "") {
            @Override
            public Object getProperty(String name) {
                read.add(name);
                return null;
            }
        };
        RUNNER.withInitializer(
                        context -> context.getEnvironment().getPropertySources().addFirst(recorder))
                .run(context -> assertThat(context).hasNotFailed());
        Map<String, String> metadata = new HashMap<>();
        Server.JSON
                .readTree(Path.of("src/main/resources/META-INF/spring-configuration-metadata.json")
                        .toFile())
                .get("properties")
                .forEach(property -> metadata.put(
                        property.get("name").asText(),
                        property.path("defaultValue").asText()));
        metadata.keySet().removeIf(name -> !name.matches(NAMES));

        assertThat(documentedDefaults())
                .containsOnlyKeys(
                        read.stream().filter(name -> name.matches(NAMES)).toList())
                .isEqualTo(metadata);
    }

    @Test
    void theDocumentedDefaultsAreTheRealOnes() throws IOException {
        BootSettings documented = settings(new MapPropertySource("manual", Map.copyOf(documentedDefaults())));

        assertThat(Monitor.builder().settings(documented::text))
                .usingRecursiveComparison()
                .isEqualTo(Monitor.builder());
        assertThat(documented.text("promisewatch.scheduler"))
                .isEqualTo(Engine.getDefault().scheduler().toString());
        assertThat(StarterSettings.read(documented))
                .isEqualTo(StarterSettings.read(new BootSettings(new StandardEnvironment())));
    }

    private static Map<String, String> documentedDefaults() throws IOException {
        return Manual.rows("settings.md", NAMES).stream()
                .collect(Collectors.toMap(row -> row.get(0), row -> row.get(1).replace("none", "")));
    }

    private static PropertySource<?> file(PropertySourceLoader loader, String text) throws IOException {
        Resource resource = new ByteArrayResource(text.getBytes(StandardCharsets.UTF_8));
        return loader.load("file", resource).get(0);
    }

    private static BootSettings settings(PropertySource<?> source) {
        StandardEnvironment environment = new StandardEnvironment();
        environment.getPropertySources().addFirst(source);
        return new BootSettings(environment);
    }
}

package io.promisewatch.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatRuntimeException;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.SystemEnvironmentPropertySource;

@ExtendWith(OutputCaptureExtension.class)
class SettingNamesTest {

    @EnableConfigurationProperties(DashboardProperties.class)
    static class Binding {}

    private final ApplicationContextRunner runner =
            new ApplicationContextRunner().withUserConfiguration(SettingNames.class, SettingForms.class, Binding.class);

    @Test
    void aMisspeltSettingIsLoggedWithoutItsValue(CapturedOutput log) {
        runner.withPropertyValues("promisewatch.dashboard.instances[0].pasword=secret")
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(log)
                .contains("promisewatch.dashboard.instances[0].pasword is not a setting")
                .doesNotContain("secret");
    }

    @ParameterizedTest
    @ValueSource(strings = {"instances", "instances[1]"})
    void aUrlInTheWrongPlaceIsRefusedWithoutItsPassword(String name, CapturedOutput log) {
        SpringApplicationBuilder service =
                new SpringApplicationBuilder(SettingNames.class, Binding.class).web(WebApplicationType.NONE);

        assertThatRuntimeException()
                .isThrownBy(() ->
                        service.run("--promisewatch.dashboard." + name + "=http://ops:secret@localhost/actuator"));
        assertThat(log)
                .contains("APPLICATION FAILED TO START", name + " takes no value")
                .doesNotContain("secret");
    }

    @Test
    void everyUsualSpellingBindsAndRaisesNoWarning(CapturedOutput log) {
        Map<String, Object> variables = Map.of(
                "PROMISEWATCH_DASHBOARD_POLL_INTERVAL", "20S",
                "PROMISEWATCH_DASHBOARD_POLLTIMEOUT", "PT2S",
                "PROMISEWATCH_DASHBOARD_INSTANCES_0_URL", "http://localhost/actuator",
                "PROMISEWATCH_DASHBOARD_INSTANCES_0_ALL_ADDRESSES", "TRUE",
                "PROMISEWATCH_DASHBOARD_SERVICE_PORT", "8090");

        runner.withInitializer(context -> context.getEnvironment()
                        .getPropertySources()
                        .addFirst(new SystemEnvironmentPropertySource("test-systemEnvironment", variables)))
                .withPropertyValues(
                        "promisewatch.dashboard.maxProblems=7", "promisewatch.dashboard.discovery.services[0]=shop")
                .run(context -> assertThat(context.getBean(DashboardProperties.class))
                        .extracting(
                                DashboardProperties::pollInterval,
                                DashboardProperties::pollTimeout,
                                DashboardProperties::maxProblems,
                                settings -> settings.instances().get(0).allAddresses())
                        .containsExactly(Duration.ofSeconds(20), Duration.ofSeconds(2), 7, true));

        assertThat(log).doesNotContain("is not a setting");
    }

    @Test
    void durationsAreReadAsTheLibraryReadsThem() {
        runner.withPropertyValues(
                        "promisewatch.dashboard.poll-interval=1.5s",
                        "promisewatch.dashboard.pollTimeout=30 s",
                        "promisewatch.dashboard.retention=90min")
                .run(context -> assertThat(context.getBean(DashboardProperties.class))
                        .extracting(
                                DashboardProperties::pollInterval,
                                DashboardProperties::pollTimeout,
                                DashboardProperties::retention)
                        .containsExactly(Duration.ofMillis(1500), Duration.ofSeconds(30), Duration.ofMinutes(90)));
    }

    @Test
    void aValueOfTheWrongFormIsRefusedWithAnExample() {
        runner.withPropertyValues("promisewatch.dashboard.poll-interval=often")
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("poll-interval", "often", "written like 10s"));
    }
}

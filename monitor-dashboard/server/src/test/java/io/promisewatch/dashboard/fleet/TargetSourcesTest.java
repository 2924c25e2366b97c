package io.promisewatch.dashboard.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.promisewatch.dashboard.DashboardProperties;
import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.ListedRegistry;
import io.promisewatch.dashboard.testing.Settings;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.cloud.client.DefaultServiceInstance;
import org.springframework.cloud.client.discovery.DiscoveryClient;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class TargetSourcesTest {

    private static final TargetSources.NameResolver NO_ADDRESS = host -> {
        throw new UnknownHostException(host);
    };

    @Test
    void credentialsMoveOutOfTheUrl() throws Exception {
        assertThat(targets(
                        Settings.of("instances[0].url=HTTP://ops:p%40ss@LocalHost:8080/actuator/"), NO_ADDRESS, null))
                .containsExactly(
                        new PollTarget("http://localhost:8080/actuator", Api.basic("ops", "p@ss"), null, null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            shop:8080                                   | http://shop:8080
            shop:8080/actuator/promises/                | http://shop:8080/actuator
            https://shop/actuator/promisesui#/?q=x      | https://shop/actuator
            shop/actuator/health                        | http://shop/actuator
            http://promises                             | http://promises
            a:1, b:2/manage,http://c,                   | http://a:1 http://b:2/manage http://c
            http://ops:x,y@a/actuator,http://b/actuator | http://a/actuator http://b/actuator
            """)
    void aUrlIsTakenAsPeopleTypeIt(String typed, String meant) throws Exception {
        assertThat(targets(Settings.of("instances[0].url=" + typed), NO_ADDRESS, null))
                .extracting(PollTarget::url)
                .containsExactly(meant.split(" ", -1));
    }

    @Test
    void aKubernetesPortNamedForManagementIsUsedAndAServiceThatOnlySoundsLikeOneIsNot() throws Exception {
        DiscoveryClient registry = new ListedRegistry(List.of(
                new DefaultServiceInstance(
                        "1", "user", "127.0.0.1", 80, false, Map.of("port.http", "80", "port.management", "81")),
                new DefaultServiceInstance("2", "user-management", "127.0.0.1", 82, false)));

        assertThat(targets(Settings.of("discovery.services=user"), NO_ADDRESS, registry))
                .extracting(PollTarget::url)
                .containsExactly("http://127.0.0.1:81/actuator");
    }

    @Test
    void aPasswordFromTheEnvironmentAddsToAUrlFromAFileWhateverItsIndex() throws Exception {
        List<PropertySource<?>> sources = List.of(
                new SystemEnvironmentPropertySource(
                        "systemEnvironment", Map.of("PROMISEWATCH_DASHBOARD_INSTANCES_3_PASSWORD", "secret")),
                new MapPropertySource(
                        "file",
                        Map.of(
                                "promisewatch.dashboard.instances[3].url", "http://localhost/actuator",
                                "promisewatch.dashboard.instances[3].username", "ops")));
        DashboardProperties properties = new Binder(ConfigurationPropertySources.from(sources))
                .bindOrCreate(DashboardProperties.PREFIX, DashboardProperties.class);

        assertThat(targets(properties, NO_ADDRESS, null))
                .extracting(PollTarget::authorization)
                .containsExactly(Api.basic("ops", "secret"));
        assertThat(properties.toString()).doesNotContain("secret");
    }

    @Test
    void aNameStandsForAllItsAddressesAsTheyChange() throws Exception {
        AtomicReference<List<String>> addresses = new AtomicReference<>(List.of("127.0.0.1", "::1"));
        DashboardProperties properties = Settings.of(
                "instances[0].url=http://localhost:81/actuator",
                "instances[0].all-addresses=true",
                "instances[0].token=t");
        TargetSources.NameResolver resolver = host -> {
            List<InetAddress> found = new ArrayList<>();
            for (String literal : addresses.get()) {
                found.add(InetAddress.getByName(literal));
            }
            return found.toArray(InetAddress[]::new);
        };
        TargetSources.TargetSource name =
                TargetSources.of(properties, resolver, null).get(1);

        assertThat(name.targets().call())
                .containsExactly(
                        new PollTarget("http://127.0.0.1:81/actuator", "Bearer t", null, null),
                        new PollTarget("http://[0:0:0:0:0:0:0:1]:81/actuator", "Bearer t", null, null));
        addresses.set(List.of("127.0.0.2"));
        assertThat(name.targets().call()).extracting(PollTarget::url).containsExactly("http://127.0.0.2:81/actuator");
        assertThat(targets(properties, NO_ADDRESS, null))
                .containsExactly(
                        new PollTarget("http://localhost:81/actuator", null, null, "the host name has no address"));
    }

    @Test
    void aRegistryGivesTheChosenServicesOnTheirManagementPorts() throws Exception {
        DiscoveryClient registry = new ListedRegistry(new CopyOnWriteArrayList<>(List.of(
                new DefaultServiceInstance("1", "shop", "127.0.0.1", 80, true, Map.of("management.port", "81")),
                new DefaultServiceInstance("2", "shop", "127.0.0.1", 80, false, Map.of("management.port", "eighty")),
                new DefaultServiceInstance("3", "mail", "::1", 82, false))));

        assertThat(targets(
                        Settings.of("discovery.services=shop", "discovery.path=manage", "discovery.token=t"),
                        NO_ADDRESS,
                        registry))
                .extracting(PollTarget::url, PollTarget::authorization, target -> target.unreachable() != null)
                .containsExactly(
                        tuple("https://127.0.0.1:81/manage", "Bearer t", false),
                        tuple("http://127.0.0.1:eighty/manage", null, true));
        assertThat(targets(Settings.of(), NO_ADDRESS, registry))
                .extracting(PollTarget::url)
                .hasSize(3)
                .contains("http://[::1]:82/actuator");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            url=file:///secret                              | must start with http
            url=http://ops:secret@local host/               | url is malformed
            url=http://ops:secret@x@localhost/              | percent-encoded
            url=http://ops:1/secret@localhost/              | percent-encoded
            url=http://localhost:99999                      | no valid host and port
            url=http://localhost/?key=secret                | no query
            username=ops                                    | url is missing
            url=http://localhost;password=secret            | without username
            url=http://localhost;username=ops;token=secret  | not both
            url=http://localhost;token=secret é             | visible ASCII
            url=http://ops:secret@localhost;token=secret    | set twice
            """)
    void aBadInstanceIsRefusedByNameWithoutItsSecret(String settings, String reason) {
        DashboardProperties properties = Settings.of(Stream.of(settings.split(";", -1))
                .map(setting -> "instances[2]." + setting)
                .toArray(String[]::new));

        assertThatThrownBy(() -> TargetSources.of(properties, NO_ADDRESS, null))
                .hasMessageContainingAll("promisewatch.dashboard.instances[2]", reason)
                .hasMessageNotContaining("secret")
                .hasNoCause();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "poll-interval=10",
                "poll-timeout=0s",
                "poll-concurrency=0",
                "max-response-size=1GB",
                "retention=30",
                "max-problems=-1",
                "max-push-size=1GB",
                "max-push-rate=0"
            })
    void aSettingOutOfRangeIsRefusedWithWhatIsAllowed(String setting) {
        assertThatThrownBy(() -> Settings.of(setting))
                .rootCause()
                .hasMessageContainingAll(
                        "promisewatch.dashboard." + setting.substring(0, setting.indexOf('=')),
                        "allowed: ",
                        "such as ");
    }

    private static List<PollTarget> targets(
            DashboardProperties properties, TargetSources.NameResolver resolver, DiscoveryClient registry)
            throws Exception {
        List<PollTarget> targets = new ArrayList<>();
        for (TargetSources.TargetSource source : TargetSources.of(properties, resolver, registry)) {
            targets.addAll(source.targets().call());
        }
        return targets;
    }
}

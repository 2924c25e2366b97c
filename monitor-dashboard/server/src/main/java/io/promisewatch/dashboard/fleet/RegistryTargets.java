package io.promisewatch.dashboard.fleet;

import static java.util.Objects.requireNonNullElse;

import io.promisewatch.dashboard.DashboardProperties;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.discovery.DiscoveryClient;

/** Turns a registry's entries into URLs. Each registry has its own way to tell where Actuator listens. */
final class RegistryTargets implements Callable<List<PollTarget>> {

    /** Consul lists a separate management port as a second service, whose name and ids end in this. */
    private static final String MANAGEMENT = "-management";

    /** Consul's own servers, and any replica of this service that someone registered. */
    private static final Set<String> NEVER_BY_DEFAULT = Set.of("consul", "promisewatch-dashboard");

    /** Eureka's and Spring Boot Admin's key, then Kubernetes's for a port with one of these names. */
    private static final List<String> PORT_KEYS = List.of("management.port", "port.management", "port.actuator");

    private static final String DEFAULT_PATH = "/actuator";
    private static final Pattern HEALTH_URL = Pattern.compile("https?://[^/]+(/[^?#]*)/health");

    private final DiscoveryClient registry;
    private final List<String> services;
    private final String path;
    private final @Nullable String authorization;

    RegistryTargets(DiscoveryClient registry, DashboardProperties.DiscoveryProperties discovery) {
        this.registry = registry;
        this.services = discovery.services();
        this.path = (discovery.path().startsWith("/") ? "" : "/") + discovery.path();
        this.authorization = PollTarget.authorization(discovery.username(), discovery.password(), discovery.token());
    }

    @Override
    public List<PollTarget> call() {
        List<ServiceInstance> found = new ArrayList<>();
        if (services.isEmpty()) {
            registry.getServices().stream()
                    .filter(service -> !NEVER_BY_DEFAULT.contains(service.toLowerCase(Locale.ROOT)))
                    .forEach(service -> found.addAll(registry.getInstances(service)));
        }
        for (String service : services) {
            List<ServiceInstance> own = registry.getInstances(service);
            Set<String> twinIds = own.stream().map(RegistryTargets::twinId).collect(Collectors.toSet());
            found.addAll(own);
            // By id, since an unrelated service may have such a name, and must not get the credentials.
            registry.getInstances(service + MANAGEMENT).stream()
                    .filter(twin -> twinIds.contains(twin.getInstanceId()))
                    .forEach(found::add);
        }
        Set<String> ids = found.stream()
                .map(instance -> String.valueOf(instance.getInstanceId()))
                .collect(Collectors.toSet());
        return found.stream()
                .filter(instance -> !ids.contains(twinId(instance)))
                .map(this::target)
                .toList();
    }

    private static String twinId(ServiceInstance instance) {
        return instance.getInstanceId() + MANAGEMENT;
    }

    private PollTarget target(ServiceInstance instance) {
        Map<String, String> metadata = requireNonNullElse(instance.getMetadata(), Map.of());
        String host = String.valueOf(instance.getHost());
        String url = (instance.isSecure() ? "https://" : "http://")
                + (host.contains(":") && !host.startsWith("[") ? '[' + host + ']' : host)
                + ':'
                + PORT_KEYS.stream()
                        .map(metadata::get)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(String.valueOf(instance.getPort()))
                + (path.equals(DEFAULT_PATH) ? pathOfHealthCheck(instance).orElse(path) : path);
        try {
            return PollTarget.of(url, authorization, null);
        } catch (IllegalArgumentException e) {
            return new PollTarget(JsonField.clean(url, 200), null, null, "the registry's " + e.getMessage());
        }
    }

    /** Only Eureka's health check URL shows a context path. Its classes are not ours to compile against. */
    private static Optional<String> pathOfHealthCheck(ServiceInstance instance) {
        BeanWrapper entry = new BeanWrapperImpl(instance);
        return Stream.of("instanceInfo.healthCheckUrl", "instanceInfo.secureHealthCheckUrl")
                .filter(entry::isReadableProperty)
                .map(property -> HEALTH_URL.matcher(String.valueOf(entry.getPropertyValue(property))))
                .filter(Matcher::matches)
                .map(url -> url.group(1))
                .findFirst();
    }
}

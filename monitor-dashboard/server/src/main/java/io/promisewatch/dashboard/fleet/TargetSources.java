package io.promisewatch.dashboard.fleet;

import static java.util.Objects.requireNonNullElse;

import io.promisewatch.dashboard.DashboardProperties;
import io.promisewatch.dashboard.DashboardProperties.DiscoveryProperties;
import io.promisewatch.dashboard.DashboardProperties.InstanceProperties;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.discovery.DiscoveryClient;

/** The places where instances are found. Each is asked on its own, so that a slow one holds up no other. */
final class TargetSources {

    private TargetSources() {}

    /** Gives its current targets. It may block; if it throws, its last answer stands. */
    record TargetSource(String name, Callable<List<PollTarget>> targets) {}

    interface NameResolver {
        InetAddress[] resolve(String host) throws UnknownHostException;
    }

    static List<TargetSource> of(
            DashboardProperties properties, NameResolver resolver, @Nullable DiscoveryClient registry) {
        List<PollTarget> fixed = new ArrayList<>();
        List<TargetSource> sources = new ArrayList<>();
        new TreeMap<>(properties.instances()).forEach((index, instance) -> {
            PollTarget target = checked("instances[" + index + "]", () -> target(instance));
            if (instance.allAddresses()) {
                sources.add(new TargetSource(target.url(), () -> expand(target, resolver)));
            } else {
                fixed.add(target);
            }
        });
        sources.add(0, new TargetSource("the settings", () -> fixed));
        if (registry != null) {
            DiscoveryProperties discovery = properties.discovery();
            String authorization = checked("discovery", () -> authorization(discovery));
            sources.add(new TargetSource("the DiscoveryClient", () -> discover(registry, discovery, authorization)));
        }
        return sources;
    }

    private static PollTarget target(InstanceProperties instance) {
        return PollTarget.of(
                instance.url(), PollTarget.authorization(instance.username(), instance.password(), instance.token()));
    }

    /** Empty for none. */
    private static String authorization(DiscoveryProperties discovery) {
        return requireNonNullElse(
                PollTarget.authorization(discovery.username(), discovery.password(), discovery.token()), "");
    }

    private static <T> T checked(String setting, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalArgumentException e) {
            throw new InvalidConfigurationPropertyValueException(
                    DashboardProperties.PREFIX + '.' + setting, "(hidden)", e.getMessage());
        }
    }

    private static List<PollTarget> expand(PollTarget name, NameResolver resolver) {
        try {
            return Arrays.stream(resolver.resolve(name.host())).map(name::at).toList();
        } catch (UnknownHostException e) {
            return List.of(name.unreachable("the host name has no address"));
        }
    }

    private static List<PollTarget> discover(
            DiscoveryClient registry, DiscoveryProperties discovery, String authorization) {
        List<String> services = discovery.services().isEmpty() ? registry.getServices() : discovery.services();
        String path = (discovery.path().startsWith("/") ? "" : "/") + discovery.path();
        return services.stream()
                .flatMap(service -> registry.getInstances(service).stream())
                .map(instance -> registered(instance, path, authorization))
                .toList();
    }

    private static PollTarget registered(ServiceInstance instance, String path, String authorization) {
        Map<String, String> metadata = requireNonNullElse(instance.getMetadata(), Map.of());
        String host = String.valueOf(instance.getHost());
        String url = (instance.isSecure() ? "https://" : "http://")
                + (host.contains(":") && !host.startsWith("[") ? '[' + host + ']' : host)
                + ':'
                + metadata.getOrDefault("management.port", String.valueOf(instance.getPort()))
                + path;
        try {
            return PollTarget.of(url, authorization.isEmpty() ? null : authorization);
        } catch (IllegalArgumentException e) {
            return new PollTarget(JsonField.clean(url, 200), null, "the registry's " + e.getMessage());
        }
    }
}

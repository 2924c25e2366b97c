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
final class Sources {

    private Sources() {}

    /** Gives its current targets. It may block; if it throws, its last answer stands. */
    record Source(String name, Callable<List<Target>> targets) {}

    interface NameResolver {
        InetAddress[] resolve(String host) throws UnknownHostException;
    }

    static List<Source> of(DashboardProperties properties, NameResolver resolver, @Nullable DiscoveryClient registry) {
        List<Target> fixed = new ArrayList<>();
        List<Source> sources = new ArrayList<>();
        new TreeMap<>(properties.instances()).forEach((index, instance) -> {
            Target target = checked("instances[" + index + "]", () -> target(instance));
            if (instance.allAddresses()) {
                sources.add(new Source(target.url(), () -> expand(target, resolver)));
            } else {
                fixed.add(target);
            }
        });
        sources.add(0, new Source("the settings", () -> fixed));
        if (registry != null) {
            DiscoveryProperties discovery = properties.discovery();
            String authorization = checked("discovery", () -> authorization(discovery));
            sources.add(new Source("the DiscoveryClient", () -> discover(registry, discovery, authorization)));
        }
        return sources;
    }

    private static Target target(InstanceProperties instance) {
        return Target.of(
                instance.url(), Target.authorization(instance.username(), instance.password(), instance.token()));
    }

    /** Empty for none. */
    private static String authorization(DiscoveryProperties discovery) {
        return requireNonNullElse(
                Target.authorization(discovery.username(), discovery.password(), discovery.token()), "");
    }

    private static <T> T checked(String setting, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalArgumentException e) {
            throw new InvalidConfigurationPropertyValueException(
                    DashboardProperties.PREFIX + '.' + setting, "(hidden)", e.getMessage());
        }
    }

    private static List<Target> expand(Target name, NameResolver resolver) {
        try {
            return Arrays.stream(resolver.resolve(name.host())).map(name::at).toList();
        } catch (UnknownHostException e) {
            return List.of(name.unreachable("the host name has no address"));
        }
    }

    private static List<Target> discover(
            DiscoveryClient registry, DiscoveryProperties discovery, String authorization) {
        List<String> services = discovery.services().isEmpty() ? registry.getServices() : discovery.services();
        String path = (discovery.path().startsWith("/") ? "" : "/") + discovery.path();
        return services.stream()
                .flatMap(service -> registry.getInstances(service).stream())
                .map(instance -> registered(instance, path, authorization))
                .toList();
    }

    private static Target registered(ServiceInstance instance, String path, String authorization) {
        Map<String, String> metadata = requireNonNullElse(instance.getMetadata(), Map.of());
        String host = String.valueOf(instance.getHost());
        String url = (instance.isSecure() ? "https://" : "http://")
                + (host.contains(":") && !host.startsWith("[") ? '[' + host + ']' : host)
                + ':'
                + metadata.getOrDefault("management.port", String.valueOf(instance.getPort()))
                + path;
        try {
            return Target.of(url, authorization.isEmpty() ? null : authorization);
        } catch (IllegalArgumentException e) {
            return new Target(Field.clean(url, 200), null, "the registry's " + e.getMessage());
        }
    }
}

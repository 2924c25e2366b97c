package io.promisewatch.dashboard.fleet;

import io.promisewatch.dashboard.DashboardProperties;
import io.promisewatch.dashboard.DashboardProperties.InstanceProperties;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.cloud.client.discovery.DiscoveryClient;
import org.springframework.util.StringUtils;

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
            for (PollTarget target : checked("instances[" + index + "]", () -> targets(instance))) {
                if (instance.allAddresses()) {
                    sources.add(new TargetSource(target.url(), () -> expand(target, resolver)));
                } else {
                    fixed.add(target);
                }
            }
        });
        sources.add(0, new TargetSource("the settings", () -> fixed));
        if (registry != null) {
            sources.add(new TargetSource(
                    "the DiscoveryClient",
                    checked("discovery", () -> new RegistryTargets(registry, properties.discovery()))));
        }
        return sources;
    }

    private static List<PollTarget> targets(InstanceProperties instance) {
        String authorization = PollTarget.authorization(instance.username(), instance.password(), instance.token());
        String bundle = StringUtils.hasText(instance.sslBundle()) ? instance.sslBundle() : null;
        try {
            return PollTarget.split(instance.url()).stream()
                    .map(url -> PollTarget.of(url, authorization, bundle))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(e.getMessage() + ". A valid url is http://shop:8080/actuator");
        }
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
}

package io.promisewatch.dashboard;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The service's settings.
 *
 * @param instances the instances to poll, by index. A map and not a list, so that a password from the environment
 *     adds to a URL from a file, and so that Boot never prints an entry after a gap in the indexes
 * @param pollInterval time from the start of one poll of an instance to the start of the next
 * @param pollTimeout longest wait for one whole answer
 * @param pollConcurrency most polls in flight; instances whose last poll failed have as many slots of their own
 * @param maxResponseSize largest answer that is read
 * @param retention how long a problem is kept after it was last seen, and a run after it last answered
 * @param maxProblems most problems kept for one application
 * @param discovery how instances from a Spring Cloud DiscoveryClient are polled
 */
@ConfigurationProperties(DashboardProperties.PREFIX)
public record DashboardProperties(
        @DefaultValue Map<Integer, InstanceProperties> instances,
        @DefaultValue("10s") Duration pollInterval,
        @DefaultValue("5s") Duration pollTimeout,
        @DefaultValue("64") int pollConcurrency,
        @DefaultValue("8MB") DataSize maxResponseSize,
        @DefaultValue("30d") Duration retention,
        @DefaultValue("5000") int maxProblems,
        @DefaultValue DiscoveryProperties discovery) {

    public static final String PREFIX = "promisewatch.dashboard";

    public DashboardProperties {
        Duration shortest = Duration.ofMillis(100);
        check("poll-interval", pollInterval, shortest, Duration.ofMinutes(30), "100ms to 30m");
        check("poll-timeout", pollTimeout, shortest, Duration.ofMinutes(5), "100ms to 5m");
        check("poll-concurrency", pollConcurrency, 1, 1000, "1 to 1000");
        check("max-response-size", maxResponseSize, DataSize.ofKilobytes(1), DataSize.ofMegabytes(256), "1KB to 256MB");
        check("retention", retention, Duration.ofHours(1), Duration.ofDays(3650), "1h to 3650d");
        check("max-problems", maxProblems, 1, 100_000, "1 to 100000");
    }

    private static <T extends Comparable<T>> void check(String name, T value, T least, T most, String allowed) {
        if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
            throw new IllegalArgumentException(PREFIX + "." + name + " is " + value + "; allowed: " + allowed);
        }
    }

    /**
     * One configured instance, or one DNS name for several.
     *
     * @param url the Actuator base URL, such as http://shop:8080/actuator
     * @param username user for HTTP Basic
     * @param password password for HTTP Basic
     * @param token bearer token, in place of a user and password
     * @param allAddresses whether to poll every address of the URL's host
     */
    public record InstanceProperties(
            @Nullable String url,
            @Nullable String username,
            @Nullable String password,
            @Nullable String token,
            @DefaultValue("false") boolean allAddresses) {

        @Override
        public String toString() {
            return "InstanceProperties[hidden]";
        }
    }

    /**
     * Instances from a registry.
     *
     * @param services the services to poll; all of them when empty
     * @param path the Actuator base path on each instance
     * @param username user for HTTP Basic
     * @param password password for HTTP Basic
     * @param token bearer token, in place of a user and password
     */
    public record DiscoveryProperties(
            @DefaultValue List<String> services,
            @DefaultValue("/actuator") String path,
            @Nullable String username,
            @Nullable String password,
            @Nullable String token) {

        @Override
        public String toString() {
            return "DiscoveryProperties[services=" + services + ", path=" + path + "]";
        }
    }
}

package io.promisewatch.dashboard;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;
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
 * @param sslBundle the name of the SSL bundle for instances that have none of their own
 * @param ingestToken what a push must carry; without it, pushes are refused
 * @param maxPushSize largest push that is read
 * @param maxPushRate most pushes that one replica takes in a second
 * @param publicUrl where people reach the page, for the links in notifications
 * @param notifications who is told of new and regressed alarms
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
        @Nullable String sslBundle,
        @Nullable String ingestToken,
        @DefaultValue("4MB") DataSize maxPushSize,
        @DefaultValue("500") int maxPushRate,
        @Nullable String publicUrl,
        @Name("notify") @DefaultValue NotifyProperties notifications,
        @DefaultValue DiscoveryProperties discovery) {

    public static final String PREFIX = "promisewatch.dashboard";

    public DashboardProperties {
        Duration shortest = Duration.ofMillis(100);
        DataSize smallest = DataSize.ofKilobytes(1);
        check("poll-interval", pollInterval, shortest, Duration.ofMinutes(30), "100ms to 30m, such as 10s");
        check("poll-timeout", pollTimeout, shortest, Duration.ofMinutes(5), "100ms to 5m, such as 5s");
        check("poll-concurrency", pollConcurrency, 1, 1000, "1 to 1000, such as 64");
        check("max-response-size", maxResponseSize, smallest, DataSize.ofMegabytes(256), "1KB to 256MB, such as 8MB");
        check("retention", retention, Duration.ofHours(1), Duration.ofDays(3650), "1h to 3650d, such as 30d");
        check("max-problems", maxProblems, 1, 100_000, "1 to 100000, such as 5000");
        check("max-push-size", maxPushSize, smallest, DataSize.ofMegabytes(64), "1KB to 64MB, such as 4MB");
        check("max-push-rate", maxPushRate, 1, 100_000, "1 to 100000, such as 500");
        sslBundle = given(sslBundle);
        ingestToken = given(ingestToken);
        publicUrl = given(publicUrl);
    }

    /** An empty setting, as a compose file leaves one, is no setting. */
    private static @Nullable String given(@Nullable String text) {
        return text == null || text.isBlank() ? null : text.strip();
    }

    @Override
    public String toString() {
        return "DashboardProperties[hidden]";
    }

    /**
     * Where notifications go.
     *
     * @param webhookUrl gets a JSON POST; it is a secret, as Slack's are
     * @param mailTo the addresses that get mail, through the server of {@code spring.mail}
     * @param mailFrom the sender of that mail
     */
    public record NotifyProperties(
            @Nullable String webhookUrl,
            @DefaultValue List<String> mailTo,
            @DefaultValue("promisewatch@localhost") String mailFrom) {

        public static final String WEBHOOK = "webhook";
        public static final String MAIL = "mail";

        public NotifyProperties {
            webhookUrl = given(webhookUrl);
        }

        /** The names of the channels that are set up. */
        public List<String> channels() {
            return Stream.of(WEBHOOK, MAIL)
                    .filter(channel -> channel.equals(WEBHOOK) ? webhookUrl != null : !mailTo.isEmpty())
                    .toList();
        }

        @Override
        public String toString() {
            return "NotifyProperties" + channels();
        }
    }

    private static <T extends Comparable<T>> void check(String name, T value, T least, T most, String allowed) {
        if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
            throw new IllegalArgumentException(PREFIX + "." + name + " is " + value + "; allowed: " + allowed);
        }
    }

    /**
     * One configured instance, or one DNS name for several.
     *
     * @param url the Actuator base URL, such as http://shop:8080/actuator, or several with commas between them
     * @param username user for HTTP Basic
     * @param password password for HTTP Basic
     * @param token bearer token, in place of a user and password
     * @param sslBundle the name of the SSL bundle whose certificates are trusted
     * @param allAddresses whether to poll every address of the URL's host
     */
    public record InstanceProperties(
            @Nullable String url,
            @Nullable String username,
            @Nullable String password,
            @Nullable String token,
            @Nullable String sslBundle,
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

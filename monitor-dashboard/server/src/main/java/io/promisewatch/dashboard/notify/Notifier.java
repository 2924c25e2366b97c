package io.promisewatch.dashboard.notify;

import io.promisewatch.dashboard.DashboardProperties;
import io.promisewatch.dashboard.DashboardProperties.NotifyProperties;
import io.promisewatch.dashboard.database.DatabaseWatch;
import io.promisewatch.dashboard.history.NotificationQueue;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.core.env.Environment;
import org.springframework.mail.javamail.JavaMailSender;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Sends what waits in the queue, on each channel that is set up. A bad setting stops the start. */
@Component
class Notifier {

    private static final Logger log = LoggerFactory.getLogger(Notifier.class);

    private final NotificationQueue queue;
    private final DatabaseWatch watch;
    private final Environment environment;
    private final @Nullable URI publicUrl;
    private final Map<String, NotificationChannel> channels = new HashMap<>();

    /** By channel: an outcome that a database outage kept from being recorded. Without it the message would be repeated. */
    private final Map<String, Runnable> unrecorded = new ConcurrentHashMap<>();

    Notifier(
            NotificationQueue queue,
            DatabaseWatch watch,
            DashboardProperties properties,
            ObjectProvider<JavaMailSender> mail,
            Environment environment) {
        this.queue = queue;
        this.watch = watch;
        this.environment = environment;
        this.publicUrl = webUrl("public-url", properties.publicUrl(), "https://promisewatch.example");
        NotifyProperties settings = properties.notifications();
        URI webhook = webUrl("notify.webhook-url", settings.webhookUrl(), "https://hooks.example/services/KEY");
        if (webhook != null) {
            channels.put(NotifyProperties.WEBHOOK, new WebhookChannel(webhook));
        }
        if (!settings.mailTo().isEmpty()) {
            settings.mailTo().forEach(address -> checkAddress("notify.mail-to", address));
            checkAddress("notify.mail-from", settings.mailFrom());
            channels.put(
                    NotifyProperties.MAIL,
                    new MailChannel(
                            mail.getIfAvailable(() -> {
                                throw invalid(
                                        "notify.mail-to",
                                        "it needs a mail server, as in spring.mail.host=smtp.example");
                            }),
                            settings));
        }
    }

    @Scheduled(fixedDelay = 1, timeUnit = TimeUnit.SECONDS)
    void sendWebhooks() {
        send(NotifyProperties.WEBHOOK);
    }

    @Scheduled(fixedDelay = 1, timeUnit = TimeUnit.SECONDS)
    void sendMail() {
        send(NotifyProperties.MAIL);
    }

    private void send(String name) {
        NotificationChannel channel = channels.get(name);
        if (channel != null) {
            watch.runIfUp(() -> {
                if (!unrecorded.containsKey(name)) {
                    queue.claim(name).ifPresent(claim -> {
                        boolean sent = deliver(claim, channel);
                        unrecorded.put(name, () -> queue.finish(claim, sent));
                    });
                }
                unrecorded.getOrDefault(name, () -> {}).run();
                unrecorded.remove(name);
            });
        }
    }

    private boolean deliver(NotificationQueue.ChannelClaim claim, NotificationChannel channel) {
        if (claim.events().isEmpty()) {
            return true;
        }
        try {
            channel.send(AlarmMessage.of(claim.events(), page()));
            if (claim.failures() > 0) {
                log.info("Notifications by {} go out again", claim.channel());
            }
            return true;
        } catch (IOException e) {
            if (claim.failures() == 0) {
                log.warn("Cannot notify by {}: {}. It is tried again for a day", claim.channel(), e.getMessage());
            }
            return false;
        } catch (InterruptedException e) {
            // The service is stopping. The flag stays clear, since it would close H2's file under the next statement.
            return false;
        }
    }

    private String page() {
        if (publicUrl != null) {
            return publicUrl.toString().replaceFirst("/*(#.*)?$", "") + '/';
        }
        boolean tls = Stream.of("bundle", "key-store", "certificate")
                .anyMatch(name -> environment.containsProperty("server.ssl." + name));
        return (tls ? "https" : "http")
                + environment.resolvePlaceholders("://localhost:${local.server.port}${server.servlet.context-path:}/");
    }

    private static @Nullable URI webUrl(String setting, @Nullable String text, String example) {
        try {
            URI url = text == null ? null : new URI(text);
            if (url == null
                    || (String.valueOf(url.getScheme()).matches("(?i)https?")
                            && url.getHost() != null
                            && url.getUserInfo() == null)) {
                return url;
            }
        } catch (URISyntaxException e) {
            // Refused below, without the exception's quote of it.
        }
        throw invalid(setting, "it must be an http or https URL with no user or password, such as " + example);
    }

    private static void checkAddress(String setting, String address) {
        try {
            new InternetAddress(address, true).validate();
        } catch (AddressException e) {
            throw invalid(setting, "'" + address + "' is no address such as on-call@example.com");
        }
    }

    /** Named by the prefix, since Boot's report looks up and prints the value of the name that it is given. */
    private static InvalidConfigurationPropertyValueException invalid(String setting, String reason) {
        return new InvalidConfigurationPropertyValueException(
                DashboardProperties.PREFIX, "(hidden)", setting + ": " + reason);
    }
}

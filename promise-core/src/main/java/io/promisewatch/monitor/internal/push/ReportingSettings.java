package io.promisewatch.monitor.internal.push;

import io.promisewatch.monitor.internal.config.Settings;
import io.promisewatch.monitor.internal.json.RunDescription;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The part of a monitor's builder that names the application and its release, and says where to push. */
public final class ReportingSettings {
    private static final String URL = "promisewatch.push.url";
    private static final String TOKEN = "promisewatch.push.token";
    private static final String INTERVALS = "from 100ms to 1m";
    private static final String SOURCE_URLS = "an http or https URL that contains {path}, such as"
            + " https://git.example/shop/blob/{commit}/src/main/java/{path}#L{line}";

    private @Nullable String application;
    private @Nullable String version;
    private @Nullable String commit;
    private @Nullable String traceUrl;
    private @Nullable String sourceUrl;
    private @Nullable URI url;
    private String token = "";
    private Duration interval = Duration.ofSeconds(10);

    /** Where to push, and how often. Not a record, whose text would show the token. */
    public static final class Destination {
        final URI url;
        final String token;
        final Duration interval;

        private Destination(URI url, String token, Duration interval) {
            this.url = url;
            this.token = token;
            this.interval = interval;
        }
    }

    public void read(Settings settings) {
        settings.text("promisewatch.application", "a name", this::application);
        settings.text("promisewatch.release.version", "a text", text -> version = text);
        settings.text("promisewatch.release.commit", "a text", text -> commit = text);
        // The starter checks this one, and the service links only to web addresses.
        settings.text("promisewatch.trace-url", "a URL", text -> traceUrl = text);
        settings.text("promisewatch.source-url", SOURCE_URLS, this::sourceUrl);
        settings.secret(URL, this::url);
        settings.secret(TOKEN, this::token);
        settings.duration("promisewatch.push.interval", INTERVALS, this::interval);
    }

    public void application(String name) {
        application = name;
    }

    public void release(String newVersion, @Nullable String newCommit) {
        version = newVersion;
        commit = newCommit;
    }

    public void sourceUrl(String template) {
        if (!template.matches("(?i:https?)://\\S*\\{path}\\S*")) {
            throw new IllegalArgumentException("template is not " + SOURCE_URLS);
        }
        sourceUrl = template;
    }

    /** Takes the service's base URL as people type it. No error quotes it, since it may hold a password. */
    public void url(String base) {
        String full = (base.contains("://") ? "" : "http://") + base.replaceFirst("(/api/push)?/*(#.*)?$", "");
        try {
            URI uri = new URI(full + "/api/push");
            if (full.matches("(?i:https?)://[^@?]+") && uri.getHost() != null && uri.getPort() <= 65_535) {
                url = uri;
                return;
            }
        } catch (URISyntaxException e) {
            // Refused below.
        }
        throw new IllegalArgumentException("Invalid value for " + URL
                + ": must be the service's base URL with no user, password or query, such as http://promisewatch:8090");
    }

    public void token(String text) {
        if (!text.matches("[!-~]+")) {
            throw new IllegalArgumentException("Invalid value for " + TOKEN + ": must be visible ASCII characters");
        }
        token = text;
    }

    public void interval(Duration duration) {
        if (duration.compareTo(Duration.ofMillis(100)) < 0 || duration.compareTo(Duration.ofMinutes(1)) > 0) {
            throw new IllegalArgumentException("interval is not " + INTERVALS + ": " + duration);
        }
        interval = duration;
    }

    /** Returns null if nothing is to be pushed. */
    public @Nullable Destination destination() {
        return url == null ? null : new Destination(url, token, interval);
    }

    /** Describes a run that starts now. */
    public RunDescription newRun() {
        // UUID.randomUUID would start the security providers, which an agent's application may not have set up yet.
        ThreadLocalRandom random = ThreadLocalRandom.current();
        UUID id = new UUID(
                random.nextLong(), random.nextLong() ^ ProcessHandle.current().pid());
        return new RunDescription(
                id.toString(),
                Instant.now().truncatedTo(ChronoUnit.MILLIS),
                application != null || url == null ? application : programName(),
                version,
                commit,
                traceUrl,
                sourceUrl);
    }

    /** The main class, or the jar's name without its version, which would make each release another application. */
    private static String programName() {
        String command = System.getProperty("sun.java.command", "").strip();
        String program = command.replaceFirst("(?s)\\s.*", "").replaceFirst(".*[/\\\\]", "");
        return program.isEmpty() ? "application" : program.replaceFirst("(-\\d.*)?\\.jar$", "");
    }
}
